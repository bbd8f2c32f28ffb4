import fs from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { decodePng, encodePng, loadPicture } from 'mousewright';
import t from 'tap';
import { SEEDED } from '../support/simulation.js';
import { imageOf } from '../support/sprites.js';

const folder = new URL('../fixtures/pictures/', import.meta.url);
const bytesOf = (name) => fs.readFileSync(new URL(name, folder));
const READABLE = fs.readdirSync(folder).filter((name) => /\.(png|bmp)$/.test(name));

const color = (x, y) => [(x % 2) * 255, (y % 2) * 255, x > 6 ? 255 : 0, 255];
const EXPECTED = {
  color,
  grey: (x, y) => [...Array(3).fill(((x + y) % 2) * 255), 255],
  hole: (x, y) => (x > 0 ? color(x, y) : [0, 0, 0, 0]),
};
/** Editors keep any colour beneath a transparent pixel. */
const visible = (image) => ({ ...image, data: image.data.map((byte, i) => (image.data[i | 3] ? byte : 0)) });

t.test('PNG and BMP as an editor saves them', async (t) => {
  t.equal(READABLE.length, 18);
  for (const name of READABLE)
    t.strictSame(visible(await loadPicture(new URL(name, folder))), imageOf(13, 7, EXPECTED[name.split('-')[0]]), name);
  const image = imageOf(13, 7, color);
  t.strictSame(decodePng(Buffer.concat([encodePng(image), Buffer.from('trailing')])), image);
});

t.test('a colour profile and a gamma change no pixel', async (t) => {
  function chunk(type, data) {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  }
  const image = imageOf(3, 2, (x, y) => [x * 70, y * 100, 33, 255]);
  const png = encodePng(image);
  const profile = chunk('iCCP', Buffer.concat([Buffer.from('Display\0\0'), deflateSync(Buffer.alloc(128))]));
  const gamma = chunk('gAMA', Buffer.of(0, 1, 0x86, 0xa0));
  t.strictSame(decodePng(Buffer.concat([png.subarray(0, 33), profile, gamma, png.subarray(33)])), image);
});

t.test('anything else is named', async (t) => {
  for (const [extension, format] of Object.entries({ jpg: 'JPEG', gif: 'GIF', webp: 'WebP', tiff: 'TIFF' })) {
    const message = new RegExp(`refused.${extension}: it is ${format}.*save it as PNG`);
    await t.rejects(loadPicture(new URL(`refused.${extension}`, folder)), { code: 'BAD_FILE', message });
  }
  t.throws(() => decodePng(new Uint8Array(0)), { code: 'BAD_FILE', message: /empty/ });
  t.throws(() => decodePng('save.png'), { code: 'INVALID_ARGUMENT' });
  await t.rejects(loadPicture(folder), { code: 'BAD_FILE' });
});

t.test('a picture past 64 megapixels is refused from its header', async (t) => {
  const [png, bmp] = [bytesOf('color-24.png').subarray(0, 33), bytesOf('color-24.bmp').subarray(0, 54)];
  png.writeUInt32BE(8001, 16);
  png.writeUInt32BE(8000, 20);
  bmp.writeInt32LE(8001, 18);
  bmp.writeInt32LE(-8000, 22);
  for (const header of [png, bmp]) t.throws(() => decodePng(header), { code: 'BAD_FILE', message: /64 megapixels/ });
});

t.test('a 16-bit PNG past 16 megapixels is refused from its header', async (t) => {
  const png = bytesOf('color-48.png').subarray(0, 33);
  png.writeUInt32BE(4001, 16);
  png.writeUInt32BE(4000, 20);
  t.throws(() => decodePng(png), { code: 'BAD_FILE', message: /16 megapixels.*8 bits/ });
});

t.test('a BMP whose packing is not read is refused', async (t) => {
  for (const [name, headerBytes, compression] of [
    ['grey-1.bmp', 64, 3], // OS/2's Huffman coding
    ['grey-1.bmp', 40, 3],
    ['color-24.bmp', 64, 4], // OS/2's 24-bit runs
    ['color-24.bmp', 64, 3],
    ['color-24.bmp', 40, 1],
    ['color-24.bmp', 40, 4], // JPEG
    ['color-palette.bmp', 40, 11], // CMYK
  ]) {
    const bmp = Buffer.concat([bytesOf(name), Buffer.alloc(256)]);
    bmp.writeUInt32LE(headerBytes, 14);
    bmp.writeUInt32LE(compression, 30);
    t.throws(
      () => decodePng(bmp),
      { code: 'BAD_FILE', message: /compression/ },
      `${name} ${headerBytes} ${compression}`,
    );
  }
});

t.test('a file that is cut short or damaged gets BAD_FILE, or is read whole', async (t) => {
  const outcomeOf = (bytes) => {
    try {
      const { width, height, data } = decodePng(bytes);
      return data.length === width * height * 4 ? 'read' : 'wrong';
    } catch (error) {
      return error.code;
    }
  };
  for (const name of READABLE) t.equal(outcomeOf(bytesOf(name).subarray(0, -9)), 'BAD_FILE', name);
  const survives = (name, at, byte) => {
    const bytes = bytesOf(name);
    bytes[at % bytes.length] = byte;
    return ['read', 'BAD_FILE'].includes(outcomeOf(bytes));
  };
  const damage = fc.property(fc.constantFrom(...READABLE), fc.nat(400), fc.nat(255), survives);
  fc.assert(damage, { ...SEEDED, numRuns: 1000 });
});
