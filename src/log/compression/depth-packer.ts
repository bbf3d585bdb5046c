import { depthSamples } from '../../ros/depth/decode-depth';
import { encodePng, QUICK_PNG, type PngStyle } from '../../ros/png-writer';
import type { RawImage } from '../../ros/types';

/**
 * No one style suits every camera. Noise that differs from pixel to pixel holds no repeats worth looking for. A camera
 * that measures disparity gives few distinct values, which repeat best as they are, unless it also smooths them.
 */
const STYLES: readonly PngStyle[] = [
  QUICK_PNG,
  { subtractLeft: false, zlib: { level: 5 } },
  { subtractLeft: true, zlib: { level: 5 } },
];
/** The styles are compared once in this many images, on a band of rows from each eighth of the image. */
const TRIAL = { every: 50, bands: 8, share: 0.25 };
/** The other styles take three times as long as the quick one. On an image of more pixels, they must save this share. */
const WORTH_THE_TIME = { pixels: 100_000, saving: 0.12 };

/** Packs one camera's 16-bit depth into PNG files, in whichever style has lately made them smallest. */
export class DepthPacker {
  private style = QUICK_PNG;
  private untilTrial = 0;
  /** The newest image, big-endian. It is kept because fresh memory costs more than filling it. */
  private pixels = Buffer.alloc(0);

  /** `hurry` trades size for time. */
  pack(image: RawImage, hurry = false): Uint8Array {
    const { width, height, samples } = depthSamples(image);
    if (this.pixels.length !== samples.byteLength) this.pixels = Buffer.alloc(samples.byteLength);
    const { pixels } = this;
    pixels.set(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
    pixels.swap16();
    if (!hurry && this.untilTrial-- === 0) {
      this.style = bestStyle(pixels, width, height);
      this.untilTrial = TRIAL.every;
    }
    return encodePng(pixels, width, height, 'grey16', hurry ? QUICK_PNG : this.style);
  }
}

function bestStyle(pixels: Uint8Array, width: number, height: number): PngStyle {
  const step = 2 * width;
  const rows = Math.ceil((height * TRIAL.share) / TRIAL.bands);
  const bands = Array.from({ length: TRIAL.bands }, (_, band) => Math.floor((band * height) / TRIAL.bands));
  const sample = Buffer.concat(bands.map((top) => pixels.subarray(top * step, (top + rows) * step)));
  const sizes = STYLES.map((style) => encodePng(sample, width, sample.length / step, 'grey16', style).length);
  if (width * height > WORTH_THE_TIME.pixels) sizes[STYLES.indexOf(QUICK_PNG)] *= 1 - WORTH_THE_TIME.saving;
  return STYLES[sizes.indexOf(Math.min(...sizes))];
}
