import fc from 'fast-check';
import { findPicture } from 'mousewright';
import t from 'tap';
import { rect } from '../support/desk.js';
import { SEEDED } from '../support/simulation.js';
import { OK, imageOf } from '../support/sprites.js';

const pixel = ({ width, data }, x, y) => [...data.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];

/** The documented rules, the slow way. */
function bruteForce(image, picture, tolerance, within) {
  const { width, height } = picture;
  const places = [];
  for (let top = Math.max(0, within.top); top + height <= Math.min(image.height, within.bottom + 1); top++) {
    for (let left = Math.max(0, within.left); left + width <= Math.min(image.width, within.right + 1); left++) {
      let distance = 0;
      for (let i = 0; i < width * height * 4 && distance < Infinity; i++) {
        if (i % 4 === 3 || picture.data[i | 3] === 0) continue;
        const at = (top + Math.floor(i / 4 / width)) * image.width + left + ((i >> 2) % width);
        const difference = Math.abs(picture.data[i] - image.data[at * 4 + (i % 4)]);
        distance += difference > tolerance ? Infinity : difference;
      }
      if (distance < Infinity) places.push({ left, top, distance });
    }
  }
  const shared = (a, b) =>
    Math.max(0, width - Math.abs(a.left - b.left)) * Math.max(0, height - Math.abs(a.top - b.top));
  const kept = new Set();
  for (const place of places.toSorted((a, b) => a.distance - b.distance))
    if ([...kept].every((other) => shared(place, other) <= (width * height) / 2)) kept.add(place);
  return places.filter((p) => kept.has(p)).map(({ left, top }) => rect(left, top, left + width - 1, top + height - 1));
}

const upTo = (max, min = 0) => fc.integer({ min, max });
const scene = fc.record({
  size: fc.tuple(upTo(70, 2), upTo(70, 2)),
  cut: fc.tuple(upTo(69), upTo(69), upTo(20, 2), upTo(40, 1)),
  palette: fc.array(fc.tuple(upTo(255), upTo(255), upTo(255)), { minLength: 2, maxLength: 4 }),
  tile: fc.array(upTo(8), { minLength: 5, maxLength: 60 }),
  noise: fc.constantFrom(0, 3, 20),
  holes: fc.constantFrom(0, 2, 7),
  tolerance: fc.constantFrom(0, 2, 16, 60, 255),
  within: fc.option(fc.tuple(upTo(20, -5), upTo(20, -5), upTo(80, 20), upTo(80, 20)), { freq: 2 }),
});

t.test('findPicture returns what a brute-force search does', async (t) => {
  const counts = [0, 0, 0];
  const agrees = ({ size: [width, height], cut, palette, tile, noise, holes, tolerance, within }) => {
    const image = imageOf(width, height, (x, y) => {
      const color = palette[tile[(x + 7 * y) % tile.length]] ?? palette[0];
      return [...color.map((value, i) => Math.min(255, value + ((x * x * 31 + y * y * 17 + i) % (noise + 1)))), 255];
    });
    const picture = imageOf(cut[2], cut[3], (x, y) =>
      holes && (x + 3 * y) % holes === 1 ? [1, 2, 3, 0] : pixel(image, (cut[0] + x) % width, (cut[1] + y) % height),
    );
    fc.pre(new Set(new Int32Array(picture.data.buffer).filter((value) => value < 0)).size > 1);
    const expected = bruteForce(image, picture, tolerance, within ? rect(...within) : rect(0, 0, 99, 99));
    counts[Math.min(2, expected.length)]++;
    const found = findPicture(image, picture, { tolerance, within: within ? rect(...within) : undefined });
    return JSON.stringify(found) === JSON.stringify(expected);
  };
  fc.assert(fc.property(scene, agrees), { ...SEEDED, numRuns: 1500 });
  t.ok(Math.min(...counts) > 50, `cases with none, one and several matches: ${counts}`);
});

t.test('the formats can be mixed, and the arguments are left alone', async (t) => {
  const image = imageOf(9, 5, (x, y) => (x === 6 && y === 2 ? [200, 10, 0, 255] : [50, 50, 50, 255]));
  const bgra = { width: 2, height: 1, format: 'bgra', data: Uint8Array.of(50, 50, 50, 255, 0, 10, 200, 255) };
  const before = structuredClone([image, bgra]);
  t.strictSame(findPicture(image, bgra), [rect(5, 2, 6, 2)]);
  t.strictSame([image, bgra], before);
  const gray = (...data) => ({ width: data.length, height: 1, format: 'gray', data: Uint8Array.from(data) });
  t.strictSame(findPicture(gray(0, 0, 90, 200), gray(90, 200)), [rect(2, 0, 3, 0)]);
});

t.test('a half-transparent pixel matches on any background, but not everything', async (t) => {
  const picture = imageOf(2, 1, (x) => (x ? [200, 200, 200, 128] : [0, 0, 0, 255]));
  const finds = (gray) =>
    findPicture(
      imageOf(2, 1, (x) => [...Array(3).fill(x * gray), 255]),
      picture,
    ).length;
  t.strictSame([50, 100, 227, 255].map(finds), [0, 1, 1, 0]);
});

t.test('bad arguments', async (t) => {
  const { picture } = OK;
  for (const [args, message] of [
    [[picture, imageOf(4, 4, () => [9, 9, 9, 255])], /one flat colour.*color/],
    [[picture, imageOf(4, 4, (x) => [x, 9, 9, 0])], /wholly transparent/],
    [[null, picture], /image/],
    [[picture, { ...picture, width: 39 }], /picture.data/],
    [[picture, picture, { tolerance: 256 }], /tolerance/],
    [[picture, picture, { within: rect(5, 5, 1, 1) }], /within/],
    [[picture, picture, { tolerence: 1 }], /tolerance/],
  ])
    t.throws(() => findPicture(...args), { code: 'INVALID_ARGUMENT', message });
});
