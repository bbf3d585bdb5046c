// Any failure here ends the worker, which the Recorder reports as a fault. The file is sound up to its last chunk.
import { parentPort, workerData } from 'node:worker_threads';
import { steadyNow } from '../../runtime/clock';
import { lowerThreadPriority } from '../../runtime/priority';
import { DiskBudget, reservesOf, type Outlook } from './disk-budget';
import { ImagePacker } from './image-packer';
import { LogWriter } from './log-writer';
import { NewFile } from './new-file';
import type { FromWorker, WriteRequest, ToWorker, WorkerData } from './protocol';

/** Well inside the second that a kill may lose, even on a busy machine. */
const FLUSH_EVERY_MS = 250;
/** What waits here is lost in a kill, so this far behind, catching up matters more than compressing. */
const HURRY_AFTER_MS = 200;

// Only a little: a recorder that is starved loses more in a kill.
lowerThreadPriority(4);

const port = parentPort!;
let behindMs = 0;
const inHurry = (): boolean => behindMs > HURRY_AFTER_MS;
const { folder, name, metadata, queued, reserves } = workerData as WorkerData;
const file = new NewFile(folder, name, '.mcap');
const writer = new LogWriter(file.append.bind(file), metadata, inHurry);
const packer = new ImagePacker();
const budget = new DiskBudget(reserves ?? reservesOf(file.disk().bytes));
let outlook: Outlook;
const timer = setInterval(flush, FLUSH_EVERY_MS);
port.on('message', receive);
flush();

function receive(request: ToWorker): void {
  if (request === 'close') return void finish();
  request.forEach(write);
}

function write({ timeNs, sentNs, message, packing, bytes }: WriteRequest): void {
  behindMs = Number(process.hrtime.bigint() - sentNs) / 1e6;
  writer.write(timeNs, packing ? packer.pack(message, packing, inHurry()) : message);
  Atomics.sub(queued, 0, bytes);
}

function flush(): void {
  writer.flush();
  outlook = budget.update(steadyNow(), writer.size, file.disk().freeBytes);
  if (outlook.room === 'none') return void finish();
  void file.sync();
  report();
}

async function finish(): Promise<void> {
  clearInterval(timer);
  port.off('message', receive);
  writer.end();
  report();
  await file.close();
  port.close();
}

function report(): void {
  port.postMessage({ path: file.path, bytes: writer.size, ...outlook } satisfies FromWorker);
}
