// Shows one practice table in a real window. The arguments are its title and the file for its log.
// It stands for the program that you automate, and borrows the package's private window code to need no toolkit.
import fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { findDesktop, openSurface } from '../../dist/src/desktop/registry.js';
import { SIZE, startTable } from './table.js';

const [title, logFile] = process.argv.slice(2);
const pixels = new Uint32Array(SIZE.width * SIZE.height);
let hasChanged = false;

const onEvent = startTable({
  fill({ left, top, right, bottom }, color) {
    for (let y = top; y <= bottom; y++)
      pixels.fill(0xff000000 | color, y * SIZE.width + left, y * SIZE.width + right + 1);
    hasChanged = true;
  },
  after: (ms, callback) => setTimeout(callback, ms),
  log: (entry) => fs.appendFileSync(logFile, `${JSON.stringify(entry)}\n`),
});
const onLeave = () => onEvent({ type: 'leave' });

const surface = await openSurface(findDesktop(), { title, ...SIZE, onEvent, onLeave });
for (; surface.pump(); await setImmediate()) {
  if (hasChanged) surface.present(new Uint8Array(pixels.buffer));
  hasChanged = false;
}
process.exit();
