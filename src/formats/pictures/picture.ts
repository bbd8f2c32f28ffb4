import { types } from 'node:util';
import { inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import type { Size } from '../../contract.js';
import { messageOf } from '../../errors.js';
import { formatSize } from '../../geometry.js';
import { invalid } from '../../validate.js';
import { MIB, badFile, readLimited } from '../read-file.js';
import { readBmp } from './bmp.js';
import type { Image } from './image.js';

const MAX_PIXELS = 64_000_000;
/** Decoding 16 bits a channel takes about 40 bytes of memory a pixel. A 5K screen has under 15 megapixels. */
const MAX_16_BIT_PIXELS = 16_000_000;
const MAX_SIDE_PX = 0xffff;
const MAX_PICTURE_BYTES = 512 * MIB;

const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
/** By PNG's colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** How other files start. */
const OTHER_FORMATS: [string, RegExp][] = [
  ['JPEG', /^\xff\xd8\xff/],
  ['GIF', /^GIF8/],
  ['WebP', /^RIFF[^]{4}WEBP/],
  ['TIFF', /^(II\*\0|MM\0\*)/],
  ['AVIF', /^[^]{4}ftypavi/],
  ['HEIF', /^[^]{4}ftyp(hei|mif|msf)/],
  ['JPEG XL', /^(\xff\n|[^]{4}JXL )/],
  ['an icon', /^\0\0[^\0]\0/],
  ['Photoshop', /^8BPS/],
  ['GIMP', /^gimp xcf/],
  ['Netpbm', /^P[1-7]\s/],
  ['QOI', /^qoif/],
  ['PDF', /^%PDF/],
  ['SVG', /<svg/],
];

/** Refuses a picture from its header, before any memory is taken for it. */
function checkSize(size: Size): void {
  if (size.width < 1 || size.height < 1) throw new Error(`its size is ${formatSize(size)}`);
  if (size.width * size.height > MAX_PIXELS || Math.max(size.width, size.height) > MAX_SIDE_PX)
    throw new Error(`it is ${formatSize(size)}, over the limit of 64 megapixels or ${MAX_SIDE_PX} on a side. Crop it`);
}

function readPng(bytes: Buffer): Image {
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  checkSize({ width, height });
  if (bytes[24] === 16 && width * height > MAX_16_BIT_PIXELS)
    throw new Error(
      `it is ${formatSize({ width, height })}, over the limit of 16 megapixels for 16 bits a channel. Crop it, or save it with 8 bits`,
    );
  const packed: Buffer[] = [];
  let end = 8;
  for (let type = ''; type !== 'IEND';) {
    const length = bytes.readUInt32BE(end);
    type = bytes.toString('latin1', end + 4, end + 8);
    if (type === 'IDAT') packed.push(bytes.subarray(end + 8, end + 8 + length));
    end += length + 12;
  }
  // pngjs trusts the data to be of the header's size. Interlacing adds under two rows' overhead to each row.
  const rowBytes = 1 + Math.ceil((width * bytes[24]! * (CHANNELS[bytes[25]!] ?? 0)) / 8);
  const maxOutputLength = (rowBytes + 4) * (height + 8);
  // One chunk for all of the output spares zlib a second copy.
  const { length } = inflateSync(Buffer.concat(packed), { maxOutputLength, chunkSize: maxOutputLength + 64 });
  if (length < rowBytes * height) throw new RangeError();
  // pngjs also refuses the bytes that some tools leave after the last chunk.
  const { data } = PNG.sync.read(bytes.subarray(0, end));
  return {
    width,
    height,
    format: 'rgba',
    data: data.length === data.buffer.byteLength ? new Uint8Array(data.buffer) : new Uint8Array(data),
  };
}

/** Reads a PNG or a BMP as `rgba`. The colours are as they are stored: a profile or gamma is passed over. */
export function decodePng(input: Uint8Array, name: string = 'The picture'): Image {
  if (!types.isUint8Array(input)) throw invalid('bytes', input, 'a Uint8Array');
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  const start = bytes.toString('latin1', 0, 512);
  try {
    if (start.startsWith(PNG_SIGNATURE)) return readPng(bytes);
    if (start.startsWith('BM')) return readBmp(bytes, checkSize);
  } catch (error) {
    const cause =
      error instanceof RangeError
        ? 'it is cut short, or not of the size that it says. Save it again'
        : messageOf(error);
    throw badFile(name, `it cannot be read as ${start.startsWith('BM') ? 'BMP' : 'PNG'}: ${cause}`);
  }
  const [format] = OTHER_FORMATS.find(([, pattern]) => pattern.test(start)) ?? [];
  const what = format ? `it is ${format}` : bytes.length === 0 ? 'it is empty' : 'it is neither PNG nor BMP';
  throw badFile(name, `${what}. Take the picture again, and save it as PNG, which keeps every pixel`);
}

export async function loadPicture(path: string | URL): Promise<Image> {
  return decodePng(await readLimited(path, MAX_PICTURE_BYTES), String(path));
}
