import { constants, crc32, deflateSync, type ZlibOptions } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const TOP_BITS = 0x80808080 | 0;
const LAYOUTS = {
  rgb8: { bits: 8, colourType: 2, bytesPerPixel: 3 },
  grey16: { bits: 16, colourType: 0, bytesPerPixel: 2 },
};

/** How a PNG is packed. Every style is lossless. */
export interface PngStyle {
  readonly subtractLeft: boolean;
  readonly zlib: ZlibOptions;
}

/** OpenCV's default, and so that of image_transport. It looks only for runs. */
export const QUICK_PNG: PngStyle = { subtractLeft: true, zlib: { strategy: constants.Z_RLE, memLevel: 9 } };

/** A PNG file from packed big-endian rows. */
export function encodePng(
  pixels: Uint8Array,
  width: number,
  height: number,
  layout: keyof typeof LAYOUTS,
  { subtractLeft, zlib } = QUICK_PNG,
): Uint8Array {
  const { bits, colourType, bytesPerPixel } = LAYOUTS[layout];
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, bits, colourType, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);

  const step = width * bytesPerPixel;
  const rows = Buffer.allocUnsafe((step + 1) * height);
  const view = new DataView(rows.buffer, rows.byteOffset, rows.length);
  for (let v = 0; v < height; v++) {
    const [from, to] = [v * step, v * (step + 1) + 1];
    rows[to - 1] = Number(subtractLeft);
    rows.set(pixels.subarray(from, from + step), to);
    if (subtractLeft) subtractLeftPixel(view, to, step, bytesPerPixel);
  }
  const packed = deflateSync(rows, { ...zlib, chunkSize: rows.length + 1024 });
  return Buffer.concat([SIGNATURE, ...chunk('IHDR', header), ...chunk('IDAT', packed), ...chunk('IEND')]);
}

/** Works from the row's end, four bytes at a time. Each byte's top bit is set aside, so that none borrows from the next. */
function subtractLeftPixel(bytes: DataView, start: number, length: number, bytesPerPixel: number): void {
  let end = start + length;
  for (; end - 4 >= start + bytesPerPixel; end -= 4) {
    const own = bytes.getInt32(end - 4, true);
    const left = bytes.getInt32(end - 4 - bytesPerPixel, true);
    bytes.setInt32(end - 4, ((own | TOP_BITS) - (left & ~TOP_BITS)) ^ ((own ^ ~left) & TOP_BITS), true);
  }
  for (let i = end - 1; i >= start + bytesPerPixel; i--)
    bytes.setUint8(i, bytes.getUint8(i) - bytes.getUint8(i - bytesPerPixel));
}

function chunk(type: string, data: Uint8Array = Buffer.alloc(0)): Uint8Array[] {
  const [head, tail] = [Buffer.alloc(8), Buffer.alloc(4)];
  head.writeUInt32BE(data.length);
  head.write(type, 4);
  const ofType = crc32(head.subarray(4));
  tail.writeUInt32BE(data.length > 0 ? crc32(data, ofType) : ofType);
  return [head, data, tail];
}
