import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { RosMessage } from '../../ros/types';
import { messageOf } from '../../runtime/errors';
import { handOver } from '../../runtime/hand-over';
import { workerPath } from '../../runtime/paths';
import { isImage, packingOf } from './protocol';
import type {
  FromWorker,
  Packing,
  WriteRequest,
  RecorderOptions,
  RecorderStatus,
  ToWorker,
  WorkerData,
} from './protocol';

/** With this much waiting for the disk, images are left out. It is over a second of raw depth and colour. */
const MAX_QUEUED_IMAGE_BYTES = 64 * 1024 * 1024;
/** With this much, the disk has as good as failed. */
const MAX_QUEUED_BYTES = 96 * 1024 * 1024;
/** For anything but an image. */
const MAX_MESSAGE_BYTES = 4 * 1024 * 1024;
/** Waking the worker costs more than a small message does, so they go to it together. */
const BATCH = { ms: 50, bytes: 64 * 1024 };
/** A disk that hangs must not keep the station from quitting. */
const CLOSE_TIMEOUT_MS = 10_000;
/** Deeper than any standard message. */
const MAX_DEPTH = 8;

const DISK_FULL = 'Recording has stopped: the disk is nearly full. Make room, then connect again to start a new log.';
const DISK_FILLING = 'The disk is getting full, so the log goes on without images. Delete old missions to make room.';

/** Writes ROS messages to a new MCAP file from a worker. Nothing here waits for the disk, and nothing throws. */
export class Recorder {
  private readonly worker: Worker;
  private readonly exited: Promise<unknown>;
  private readonly queued = new Int32Array(new SharedArrayBuffer(4));
  private readonly startNs = BigInt(Date.now()) * 1_000_000n;
  private lastNs = -1n;
  private written: FromWorker;
  private failure: string | undefined;
  private droppedImages = 0;
  private accepting = true;
  private batch?: { readonly entries: WriteRequest[]; bytes: number; readonly timer: NodeJS.Timeout };

  constructor(options: RecorderOptions) {
    this.written = { path: join(options.folder, `${options.name}.mcap`), bytes: 0, room: 'for all' };
    const workerData: WorkerData = { ...options, queued: this.queued };
    this.worker = new Worker(workerPath('recorder'), { workerData });
    this.exited = new Promise((resolve) => this.worker.once('exit', resolve));
    this.worker.on('message', (written: FromWorker) => {
      this.written = written;
      if (written.room === 'none') this.fail(DISK_FULL);
    });
    this.worker.on('error', (error) =>
      this.fail(`Recording has stopped: ${messageOf(error).replace(/\.$/, '')}. Check the disk.`),
    );
  }

  /** Bytes that are waiting for the worker. A writer that is faster than real time should let them drain. */
  get backlog(): number {
    return Atomics.load(this.queued, 0);
  }

  /**
   * `time` is in seconds from the start of the recording. Returns the time at which the message is logged, unless it is
   * left out: each gets a nanosecond of its own, so messages are read back in the order of these calls.
   */
  write(time: number, message: RosMessage): number | undefined {
    return this.send(time, message);
  }

  /** As `write`, for an image that `readImage` has accepted. It is packed as `packingOf` says. */
  writeImage(time: number, message: RosMessage): { topic: string; loggedAt: number } | undefined {
    const packing = packingOf(message);
    const loggedAt = this.send(time, message, packing);
    return loggedAt === undefined ? undefined : { topic: (packing ?? message).topic, loggedAt };
  }

  status(): RecorderStatus {
    const slow = `The disk is too slow: ${this.droppedImages} images are missing from the log. Record to a faster one.`;
    const { room, path, bytes, ...pace } = this.written;
    if (this.failure) return { path, bytes, fault: this.failure };
    const warning = room === 'for no images' ? DISK_FILLING : this.droppedImages > 0 ? slow : undefined;
    return { path, bytes, ...pace, warning };
  }

  /** Writes what is waiting, then the index. */
  async close(): Promise<void> {
    this.stop();
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.exited, new Promise((resolve) => (timer = setTimeout(resolve, CLOSE_TIMEOUT_MS)))]);
    clearTimeout(timer);
    this.worker.unref();
  }

  private send(time: number, message: RosMessage, packing?: Packing): number | undefined {
    const bytes = sizeOf(message, 0);
    if (!this.admits(message.type, bytes)) return undefined;
    const offsetNs = BigInt(Math.round(time * 1e9));
    this.lastNs = offsetNs > this.lastNs ? offsetNs : this.lastNs + 1n;
    Atomics.add(this.queued, 0, bytes);
    const [timeNs, sentNs] = [this.startNs + this.lastNs, process.hrtime.bigint()];
    const batch = (this.batch ??= { entries: [], bytes: 0, timer: setTimeout(() => this.post(), BATCH.ms) });
    batch.entries.push({ timeNs, sentNs, message, packing, bytes });
    if ((batch.bytes += bytes) >= BATCH.bytes) this.post();
    return Number(this.lastNs) / 1e9;
  }

  private post(): void {
    if (!this.batch) return;
    clearTimeout(this.batch.timer);
    const transfer: ArrayBuffer[] = [];
    const entries = this.batch.entries.map(({ message, ...entry }) => ({
      ...entry,
      message: { ...message, msg: handOver(message.msg, transfer) },
    }));
    this.worker.postMessage(entries satisfies ToWorker, transfer);
    this.batch = undefined;
  }

  private admits(type: string, bytes: number): boolean {
    if (!this.accepting) return false;
    if (isImage(type)) {
      if (this.written.room !== 'for all') return false;
      if (this.backlog + bytes <= MAX_QUEUED_IMAGE_BYTES) return true;
      this.droppedImages++;
      return false;
    }
    if (this.backlog > MAX_QUEUED_BYTES) this.fail('Recording has stopped: the disk is not responding. Check it.');
    return this.accepting && bytes <= MAX_MESSAGE_BYTES;
  }

  private fail(fault: string): void {
    this.failure ??= fault;
    this.stop();
  }

  private stop(): void {
    this.post();
    if (this.accepting) this.worker.postMessage('close' satisfies ToWorker);
    this.accepting = false;
  }
}

/** About what a copy of `value` takes up. Infinite if it is nested too deeply to be a message. */
function sizeOf(value: unknown, depth: number): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 8;
  // A view may take its whole buffer along.
  if (ArrayBuffer.isView(value)) return value.buffer.byteLength;
  if (depth === MAX_DEPTH) return Infinity;
  let bytes = 32;
  for (const item of Array.isArray(value) ? value : Object.values(value)) bytes += sizeOf(item, depth + 1);
  return bytes;
}
