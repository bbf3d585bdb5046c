import { parentPort, workerData } from 'node:worker_threads';
import { poseAfter, pixelsOf } from '../mission/jobs';
import { MapEngine } from '../mission/map-engine';
import type { Profile } from '../profile/schema';
import type { Frame } from '../protocol/frames';
import { groundFrames, type SliceDetail } from '../views/ground-frames';
import type { GroundReply, GroundRequest } from './ground-worker';

/** A job that was waiting comes within this many milliseconds of a result. Slices wait for a longer lull. */
const LULL_MS = 3;

const profile = workerData as Profile;
const engine = new MapEngine(profile);
const uncut = new Map<SliceDetail, Iterator<Frame>>();
let lull: NodeJS.Timeout | undefined;

const reply = (message: GroundReply): void => parentPort?.postMessage(message);

parentPort?.on('message', ({ job, image, slices }: GroundRequest) => {
  clearTimeout(lull);
  reply({ result: engine.run(job, pixelsOf(image)) });
  for (const detail of slices) {
    // A worker that has had no lull since the last were asked for must still feed the cockpit.
    while (cut(detail));
    uncut.set(detail, groundFrames(engine, poseAfter(job), profile.map.cell, detail));
  }
  awaitLull();
});

function awaitLull(): void {
  const [detail] = uncut.keys();
  if (!detail) return;
  lull = setTimeout(() => {
    cut(detail);
    awaitLull();
  }, LULL_MS);
}

/** Sends the next frame, if any is left. */
function cut(detail: SliceDetail): boolean {
  const next = uncut.get(detail)?.next();
  if (next && !next.done) reply({ frame: next.value });
  else uncut.delete(detail);
  return uncut.has(detail);
}
