import type { DepthImage } from '../../geometry/camera';
import { checkRawImage } from '../messages/image';
import { decodeGrey16Png } from '../png';
import type { EncodedImage, RawImage } from '../types';
import { compressedDepthLayout, type CompressedDepthLayout } from './compressed-depth';
import { decodeRvl } from './rvl';
import { undistort } from './undistort';

/** An image's numbers as they were sent: metres if floats, else millimetres or inverse-depth codes, which may share its memory. */
export interface DepthSamples extends Pick<CompressedDepthLayout, 'width' | 'height' | 'inverse'> {
  readonly samples: Uint16Array | Float32Array;
}

/** No camera measures 65.535 m, but some write it for "no reading". Read as far, it would free space. */
const SATURATED = 0xffff;

/** Depth in metres, through a pinhole. Throws an `InputError` that names what is wrong with the image. */
export function decodeDepth(image: EncodedImage, spare?: Float32Array): DepthImage {
  const { width, height, samples, inverse } = depthSamples(image);
  const metres =
    samples instanceof Float32Array
      ? withoutNegatives(samples)
      : inverse
        ? fromInverseDepth(samples, inverse.a, inverse.b)
        : toMetres(samples, image.unit ? 1 / image.unit : 1000, spare);
  return { width, height, metres: image.lens ? undistort(metres, image.lens) : metres };
}

export function depthSamples(image: EncodedImage): DepthSamples {
  if (image.kind === 'raw') return { width: image.width, height: image.height, samples: rawSamples(image) };
  const { codec, width, height, payload, inverse } = compressedDepthLayout(image);
  const samples = codec === 'rvl' ? decodeRvl(payload, width * height) : decodeGrey16Png(payload).samples;
  return { width, height, samples, inverse };
}

/** Copying row by row drops any padding and aligns the data: a view into a CBOR frame starts anywhere. */
function rawSamples(image: RawImage): Uint16Array | Float32Array {
  checkRawImage(image, 'depth');
  const { encoding, width, height, step, bigEndian, data } = image;
  if (encoding !== '32FC1' && !bigEndian && step === 2 * width && data.byteOffset % 2 === 0)
    return new Uint16Array(data.buffer, data.byteOffset, width * height);
  const samples = encoding === '32FC1' ? new Float32Array(width * height) : new Uint16Array(width * height);
  const bytes = Buffer.from(samples.buffer);
  const rowBytes = width * samples.BYTES_PER_ELEMENT;
  for (let row = 0; row < height; row++) bytes.set(data.subarray(row * step, row * step + rowBytes), row * rowBytes);
  if (bigEndian) bytes[encoding === '32FC1' ? 'swap32' : 'swap16']();
  return samples;
}

function withoutNegatives(metres: Float32Array): Float32Array {
  for (let i = 0; i < metres.length; i++) if (metres[i] < 0 && metres[i] !== -Infinity) metres[i] = NaN;
  return metres;
}

/** Fresh memory costs more than the conversion, so the result goes into `spare` if that is the right size. */
export function toMetres(samples: Uint16Array, unitsPerMetre: number, spare?: Float32Array): Float32Array {
  const metres = spare?.length === samples.length ? spare : new Float32Array(samples.length);
  const table = tableFor(unitsPerMetre);
  let i = 0;
  // V8 checks all three arrays again on each turn of a loop, so four at a turn take half the time.
  for (; i + 4 <= samples.length; i += 4) {
    metres[i] = table[samples[i]];
    metres[i + 1] = table[samples[i + 1]];
    metres[i + 2] = table[samples[i + 2]];
    metres[i + 3] = table[samples[i + 3]];
  }
  for (; i < samples.length; i++) metres[i] = table[samples[i]];
  return metres;
}

let latest: { readonly unitsPerMetre: number; readonly table: Float32Array } | undefined;

/** Looking a count up is several times quicker than dividing it. */
function tableFor(unitsPerMetre: number): Float32Array {
  if (latest?.unitsPerMetre !== unitsPerMetre) {
    const table = new Float32Array(SATURATED + 1).map((_, count) => (count < SATURATED ? count / unitsPerMetre : NaN));
    latest = { unitsPerMetre, table };
  }
  return latest.table;
}

function fromInverseDepth(codes: Uint16Array, a: number, b: number): Float32Array {
  const metres = new Float32Array(codes.length);
  for (let i = 0; i < codes.length; i++) metres[i] = codes[i] === 0 ? NaN : a / (codes[i] - b);
  return metres;
}
