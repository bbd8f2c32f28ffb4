import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { encodePng, findPicture, openHost } from 'mousewright';
import { cropImage } from '../dist/src/formats/pictures/image.js';
import { rectAt } from '../dist/src/geometry.js';
import { cache, root, run } from '../test/lab/tools.js';
import { end } from '../test/lab/session.js';
import { atMost, median, race, row } from './figures.js';
import { peer } from './peers.js';

const SCREEN = { left: 0, top: 0, right: 1919, bottom: 1079 };
const SIZES = [
  [16, 16],
  [32, 32],
  [80, 30],
  [200, 100],
];

async function captureProgram() {
  const [host, child] = [await openHost(), spawn('gtk3-widget-factory', { stdio: 'ignore' })];
  const { hwnd } = await host.windows.waitFor({ pid: child.pid }, { timeoutMs: 30_000 });
  await host.windows.setBounds(hwnd, SCREEN);
  await host.locate(hwnd, { rect: { left: 0, top: 0, right: 1919, bottom: 40 } }).waitUntilStill({ forMs: 1000 });
  const image = await host.screen.capture({ format: 'bgra' });
  await host.close();
  await end(child);
  return image;
}

/** The share of a picture's pixels that are far from its commonest colour. */
function inkOf({ data }) {
  const greens = data.filter((_, i) => i % 4 === 1).sort();
  return greens.filter((green) => Math.abs(green - greens[greens.length >> 1]) > 48).length / greens.length;
}

/** For each size, crops on a fixed grid: a detailed one, a mostly flat one, a repeated one, and the first two altered. */
function chooseCases(image) {
  return SIZES.flatMap(([width, height]) => {
    const crops = Array.from({ length: 600 }, (_, i) =>
      cropImage(image, rectAt({ x: (i * 379) % (1920 - width), y: (i * 131) % (1080 - height) }, { width, height })),
    )
      .map((picture) => ({ picture, ink: inkOf(picture) }))
      .filter(({ ink }) => ink >= 0.004)
      .sort((a, b) => b.ink - a.ink)
      .map(({ picture }) => picture);
    const altered = ({ data, ...rest }) => {
      const middle = ((height >> 1) * width + (width >> 1)) * 4;
      return { ...rest, data: data.map((byte, i) => (i === middle + 1 ? byte ^ 0x80 : byte)) };
    };
    const [detailed, flat] = [crops[0], crops.at(-1)];
    const repeated = crops.find((picture) => findPicture(image, picture, { tolerance: 0 }).length > 2);
    const kinds = { detailed, flat, repeated, 'absent, detailed': altered(detailed), 'absent, flat': altered(flat) };
    return Object.entries(kinds)
      .filter(([, picture]) => picture)
      .map(([kind, picture]) => ({ name: `${width}×${height} ${kind}`, picture, absent: kind.startsWith('absent') }));
  });
}

async function timeOpenCv(images) {
  fs.mkdirSync(path.join(cache, 'find'), { recursive: true });
  const files = images.map((_, i) => path.join(cache, 'find', `${i}.png`));
  images.forEach((image, i) => fs.writeFileSync(files[i], encodePng(image)));
  const { code, stdout } = await run('/usr/bin/python3', [path.join(root, 'bench/opencv.py'), ...files]);
  if (code !== 0) console.log('Left out OpenCV. To measure it: apt-get install python3-opencv');
  return code === 0 ? JSON.parse(stdout) : null;
}

const image = await captureProgram();
const cases = chooseCases(image);
const { Image } = peer('robotjs');
const forRobot = ({ width, height, data }) => new Image(width, height, width * 4, 32, 4, Buffer.from(data));
const results = [];
for (const { name, picture, absent } of cases) {
  for (const tolerance of [0, 16]) {
    const found = findPicture(image, picture, { tolerance });
    if (tolerance === 0 && absent !== (found.length === 0)) throw new Error(`${name}: ${found.length} matches`);
    const { ours } = await race({ ours: { run: () => findPicture(image, picture, { tolerance }) } }, { calls: 2 });
    const [haystack, needle, startMs] = [forRobot(image), forRobot(picture), performance.now()];
    // Its tolerance is a share of the longest distance between two colours.
    haystack.findImages(needle, { tolerance: tolerance / 255 });
    results.push({ name: `${name}, tolerance ${tolerance}`, ours, robotjs: performance.now() - startMs });
  }
}
const spread = (list) => ({ least: Math.min(...list), most: Math.max(...list) });
const [ours, theirs] = ['ours', 'robotjs'].map((who) => results.map((result) => result[who]));
const worst = results.toSorted((a, b) => a.robotjs / a.ours - b.robotjs / b.ours)[0];
row(`all matches, median of ${results.length} cases`, median(ours), { unit: 'ms', beside: spread(ours) });
row('the same with robotjs', median(theirs), { unit: 'ms', beside: spread(theirs) });
row(`robotjs ÷ ours, the worst: ${worst.name}`, worst.robotjs / worst.ours, {
  target: [2, Infinity],
  beside: { median: median(results.map((result) => result.robotjs / result.ours)) },
});

const openCv = await timeOpenCv([image, ...cases.map(({ picture }) => picture)]);
if (openCv) {
  const ratios = openCv.map((ms, i) => ms / ours[2 * i + 1]);
  row('OpenCV ÷ ours, median', median(ratios), { target: [20, Infinity], beside: { 'its ms': median(openCv) } });
}

const tall = { ...image, height: 10 * image.height, data: Buffer.concat(Array(10).fill(image.data)) };
const searchAll = (where) => ({ run: () => cases.forEach(({ picture }) => findPicture(where, picture)) });
const { one, ten } = await race({ one: searchAll(image), ten: searchAll(tall) }, { rounds: 3, calls: 1 });
row('ten times the pixels ÷ once', ten / one, { target: atMost(10) });
