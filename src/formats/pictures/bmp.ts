import type { Size } from '../../contract.js';
import type { Image } from './image.js';

const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const INFO_HEADER_BYTES = 40;
const COMPRESSION = { none: 0, rle8: 1, rle4: 2, bitFields: 3, alphaBitFields: 6 };
const OPAQUE = 0xff000000;
/** The headers of Windows. One of any other length is OS/2's, where compression 3 is Huffman coding and 4 is 24-bit runs. */
const WINDOWS_HEADER_BYTES = [40, 52, 56, 108, 124];
/** The bits a pixel that each compression can hold. */
const DEPTHS: Record<number, readonly number[]> = {
  [COMPRESSION.none]: [1, 2, 4, 8, 16, 24, 32],
  [COMPRESSION.rle8]: [8],
  [COMPRESSION.rle4]: [4],
  [COMPRESSION.bitFields]: [16, 24, 32],
  [COMPRESSION.alphaBitFields]: [16, 24, 32],
};

interface Header extends Size {
  readonly bytes: number;
  readonly topFirst: boolean;
  readonly depth: number;
  readonly compression: number;
}

function readHeader(file: Buffer): Header {
  const bytes = file.readUInt32LE(14);
  if (bytes === CORE_HEADER_BYTES) {
    const size = { width: file.readUInt16LE(18), height: file.readUInt16LE(20) };
    return { bytes, ...size, topFirst: false, depth: file.readUInt16LE(24), compression: COMPRESSION.none };
  }
  const height = file.readInt32LE(22);
  const size = { width: file.readInt32LE(18), height: Math.abs(height) };
  // OS/2 may end its header before the compression.
  const compression = bytes >= 20 ? file.readUInt32LE(30) : COMPRESSION.none;
  return { bytes, ...size, topFirst: height < 0, depth: file.readUInt16LE(28), compression };
}

function isReadable({ bytes, compression, depth }: Header): boolean {
  const knownHeader =
    compression < COMPRESSION.bitFields
      ? bytes === CORE_HEADER_BYTES || bytes >= 16
      : WINDOWS_HEADER_BYTES.includes(bytes);
  return knownHeader && (DEPTHS[compression]?.includes(depth) ?? false);
}

/** Gives the function from a stored value to its pixel, red in the low byte. */
function colorReader(file: Buffer, { bytes, depth, compression }: Header): (value: number) => number {
  if (depth <= 8) {
    const entryBytes = bytes === CORE_HEADER_BYTES ? 3 : 4;
    return (index) => OPAQUE | file.readUIntBE(FILE_HEADER_BYTES + bytes + index * entryBytes, 3);
  }
  const stored = compression === COMPRESSION.alphaBitFields || bytes > INFO_HEADER_BYTES + 12 ? 4 : 3;
  const masks =
    compression !== COMPRESSION.none
      ? Array.from({ length: stored }, (_, i) => file.readUInt32LE(FILE_HEADER_BYTES + INFO_HEADER_BYTES + 4 * i))
      : depth === 16
        ? [0x7c00, 0x3e0, 0x1f]
        : [0xff0000, 0xff00, 0xff];
  const channel = (value: number, mask: number): number => Math.round((((value & mask) >>> 0) * 255) / mask);
  return (value) =>
    masks.reduce((pixel, mask, i) => (mask ? pixel | (channel(value, mask) << (8 * i)) : pixel), masks[3] ? 0 : OPAQUE);
}

type Put = (x: number, row: number, value: number) => void;

function readRows(data: Buffer, { width, height, depth }: Header, put: Put): void {
  const rowBytes = Math.ceil((width * depth) / 32) * 4;
  for (let row = 0; row < height; row++) {
    for (let x = 0, bit = 0; x < width; x++, bit += depth) {
      const at = row * rowBytes + (bit >> 3);
      const value = depth >= 8 ? data.readUIntLE(at, depth / 8) : data.readUInt8(at) >> (8 - depth - (bit & 7));
      put(x, row, depth >= 8 ? value : value & ((1 << depth) - 1));
    }
  }
}

/** Pairs of a count and a value. After a count of 0 comes the end of a row or of all, a jump, or the length of a plain run. */
function readRuns(data: Buffer, { depth }: Header, put: Put): void {
  const valueOf = (byte: number, i: number): number => (depth === 8 ? byte : i % 2 ? byte & 15 : byte >> 4);
  for (let at = 0, x = 0, row = 0; ;) {
    const [count, code] = [data.readUInt8(at++), data.readUInt8(at++)];
    if (count > 0) for (let i = 0; i < count; i++) put(x++, row, valueOf(code, i));
    else if (code === 0) [x, row] = [0, row + 1];
    else if (code === 1) return;
    else if (code === 2) [x, row] = [x + data.readUInt8(at++), row + data.readUInt8(at++)];
    else {
      for (let i = 0; i < code; i++) put(x++, row, valueOf(data.readUInt8(at + ((i * depth) >> 3)), i));
      at += Math.ceil((code * depth) / 16) * 2;
    }
  }
}

/** Throws a `RangeError` for a file that is cut short. */
export function readBmp(file: Buffer, checkSize: (size: Size) => void): Image {
  const header = readHeader(file);
  const { width, height, topFirst, depth, compression } = header;
  checkSize(header);
  if (!isReadable(header))
    throw new Error(`compression ${compression} with ${depth} bits a pixel is unknown. Save it as PNG`);
  const colorOf = colorReader(file, header);
  const pixels = new Uint32Array(width * height);
  const read = compression === COMPRESSION.rle8 || compression === COMPRESSION.rle4 ? readRuns : readRows;
  read(file.subarray(file.readUInt32LE(10)), header, (x, row, value) => {
    if (x < width && row < height) pixels[(topFirst ? row : height - 1 - row) * width + x] = colorOf(value);
  });
  // Screenshot tools often leave the alpha that they declare at zero.
  if (pixels.every((pixel) => pixel >>> 24 === 0)) for (let i = 0; i < pixels.length; i++) pixels[i]! |= OPAQUE;
  return { width, height, format: 'rgba', data: new Uint8Array(pixels.buffer) };
}
