import { crc32, deflateSync } from 'node:zlib';

function pngChunk(type, data) {
  const chunk = Buffer.alloc(data.length + 12);
  chunk.writeUInt32BE(data.length);
  chunk.write(type, 4);
  chunk.set(data, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** A PNG file around rows that are already filtered. */
export function pngFile({ width, height, bits = 16, colourType = 0, interlaced = 0 }, rows) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, bits, colourType, 0, 0, interlaced]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const packed = deflateSync(rows);
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    pngChunk('IHDR', header),
    pngChunk('IDAT', packed.subarray(0, 5)),
    pngChunk('IDAT', packed.subarray(5)),
    pngChunk('IEND', []),
  ]);
}

export function encodeGrey16Png({ width, height, samples }, filterOfRow = (y) => y % 5) {
  const byteAt = (i, y) => (samples[y * width + (i >> 1)] >> (i % 2 ? 0 : 8)) & 0xff;
  return pngFile({ width, height }, filteredRows(byteAt, { width, height }, 2, filterOfRow));
}

/** Filters byte by byte, as the PNG specification describes it. */
export function filteredRows(byteAt, { width, height }, pixelBytes, filterOfRow) {
  const byte = (i, y) => (i < 0 || y < 0 ? 0 : byteAt(i, y));
  const rows = [];
  for (let y = 0; y < height; y++) {
    rows.push(filterOfRow(y));
    for (let i = 0; i < pixelBytes * width; i++) {
      const [a, b, c] = [byte(i - pixelBytes, y), byte(i, y - 1), byte(i - pixelBytes, y - 1)];
      const nearest = [a, b, c].reduce((best, n) => (Math.abs(a + b - c - n) < Math.abs(a + b - c - best) ? n : best));
      rows.push(byte(i, y) - [0, a, b, (a + b) >> 1, nearest][filterOfRow(y)]);
    }
  }
  return Buffer.from(rows);
}
