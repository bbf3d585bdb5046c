import { fields } from '../../ros/messages/fields';
import { COMPRESSED_IMAGE, IMAGE, POINT_CLOUD } from '../../ros/messages/type-names';
import type { RosMessage } from '../../ros/types';
import type { Outlook, Reserves } from './disk-budget';

/** A smaller image can grow as a JPEG, and the encoder then corrupts its own memory. */
export const MIN_JPEG_SIDE = 32;

/** MCAP metadata records, by name. */
export type Metadata = Readonly<Record<string, Readonly<Record<string, string>>>>;

export interface RecorderOptions {
  /** Made if need be. */
  readonly folder: string;
  /** The file's name, without its extension. A number is added if the name is taken. */
  readonly name: string;
  readonly metadata: Metadata;
  /** By default, they follow from the disk's size. */
  readonly reserves?: Reserves;
}

export interface WorkerData extends RecorderOptions {
  /** One shared number: the bytes that are waiting for the worker. */
  readonly queued: Int32Array;
}

/** How an image is packed, and the topic that it is then stored under. */
export interface Packing {
  readonly use: 'depth' | 'colour';
  readonly topic: string;
}

export interface WriteRequest {
  readonly timeNs: bigint;
  readonly message: RosMessage;
  readonly packing?: Packing;
  readonly bytes: number;
  /** On the process's steady clock, which all threads share. */
  readonly sentNs: bigint;
}
export type ToWorker = readonly WriteRequest[] | 'close';

export interface FromWorker extends Outlook {
  readonly path: string;
  readonly bytes: number;
}

export interface RecorderStatus extends Omit<FromWorker, 'room'> {
  /** Why recording has stopped, and what to do about it. */
  readonly fault?: string;
  /** Why images are being left out of a log that goes on, and what to do about it. */
  readonly warning?: string;
}

/** Absent for what is stored as it came. That includes float depth, which compressedDepth would round. */
export function packingOf({ topic, type, msg }: RosMessage): Packing | undefined {
  const { encoding, format, width, height } = fields(msg);
  if (type === COMPRESSED_IMAGE && /^(?!.*compressedDepth).*png/.test(String(format))) return { use: 'colour', topic };
  if (type !== IMAGE || encoding === '32FC1') return undefined;
  if (encoding === '16UC1' || encoding === 'mono16') return { use: 'depth', topic: `${topic}/compressedDepth` };
  const isTiny = Math.min(Number(width), Number(height)) < MIN_JPEG_SIDE;
  return isTiny ? undefined : { use: 'colour', topic: `${topic}/compressed` };
}

/** A point cloud counts, since it is read as a depth image. */
export function isImage(type: string): boolean {
  return type === IMAGE || type === COMPRESSED_IMAGE || type === POINT_CLOUD;
}
