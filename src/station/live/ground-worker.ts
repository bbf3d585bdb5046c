import { Worker } from 'node:worker_threads';
import type { EncodedImage } from '../../ros/types';
import { messageOf } from '../../runtime/errors';
import { handOver } from '../../runtime/hand-over';
import { workerPath } from '../../runtime/paths';
import { steadyNow } from '../../runtime/clock';
import type { MapJob, MapResult } from '../mission/types';
import type { Profile } from '../profile/schema';
import type { Frame } from '../protocol/frames';
import type { Listeners } from '../session';
import { SLICE_PERIOD, type SliceDetail } from '../views/ground-frames';
import type { MapWorker, MapWorkerListener } from './mission-runner';

export interface GroundRequest {
  readonly job: MapJob;
  readonly image?: EncodedImage;
  readonly slices: readonly SliceDetail[];
}
export type GroundReply = { readonly result: MapResult } | { readonly frame: Frame };

/** A job that takes this long has hung. The rover stopped long before, when its depth went stale. */
const HUNG_MS = 15_000;

/** The thread that keeps the ground maps. One that dies or hangs is reported, and the next job starts another. */
export class GroundWorker implements MapWorker {
  private worker?: Worker;
  private watchdog?: NodeJS.Timeout;
  private readonly slicedAt = { near: -Infinity, far: -Infinity };

  constructor(
    private readonly profile: Profile,
    private readonly listeners: Listeners,
    private readonly listener: MapWorkerListener,
  ) {
    this.worker = this.start();
  }

  run(job: MapJob, image: EncodedImage | undefined): void {
    const worker = (this.worker ??= this.start());
    const slices = (['near', 'far'] as const).filter(
      (detail) => this.listeners.watched && steadyNow() - this.slicedAt[detail] >= SLICE_PERIOD[detail],
    );
    for (const detail of slices) this.slicedAt[detail] = steadyNow();
    const transfer: ArrayBuffer[] = [];
    worker.postMessage({ job, image: handOver(image, transfer), slices } satisfies GroundRequest, transfer);
    this.watchdog = setTimeout(() => this.fail(worker, 'it stopped answering'), HUNG_MS);
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    clearTimeout(this.watchdog);
    await worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(workerPath('ground'), { workerData: this.profile, name: 'ground' });
    worker.on('error', (error) => this.fail(worker, messageOf(error)));
    worker.on('exit', () => this.fail(worker, 'it exited'));
    worker.on('message', (reply: GroundReply) => {
      if (worker !== this.worker) return;
      if ('frame' in reply) return this.listeners.show(reply.frame);
      clearTimeout(this.watchdog);
      this.listener.mapped(reply.result);
    });
    return worker;
  }

  private fail(worker: Worker, cause: string): void {
    if (worker !== this.worker) return;
    void this.close();
    this.listener.lost(cause);
  }
}
