import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { cache, cli, which } from '../test/lab/tools.js';
import { median, row } from './figures.js';
import { openWitness } from './stage.js';

const { witness, hwnd } = await openWitness();
const regions = Array.from({ length: 2000 }, (_, i) => [(i % 50) * 18, Math.floor(i / 50) * 15]).map(([x, y], i) => [
  `r${i}`,
  [x, y, x + 14, y + 11],
]);
const file = path.join(cache, 'bench-map.json');
fs.writeFileSync(file, JSON.stringify({ regions: Object.fromEntries(regions) }));
const editor = spawn(process.execPath, [cli, 'edit', file, '--hwnd', hwnd, '--no-open', '--json']);
const browser = await chromium.launch({ executablePath: which('chromium') });
const page = await browser.newPage();
await page.goto(JSON.parse((await once(editor.stdout, 'data'))[0]).url);
await page.selectOption('#list', { label: 'r1000' });
const times = await page.locator('canvas').evaluate(async (canvas) => {
  const list = [];
  for (let i = 0; i < 120; i++) {
    const startMs = performance.now();
    canvas.dispatchEvent(new globalThis.KeyboardEvent('keydown', { key: 'ArrowRight' }));
    await new Promise(globalThis.requestAnimationFrame);
    list.push(performance.now() - startMs);
  }
  return list;
});
if ((await page.inputValue('#left')) !== '120') throw new Error('The region has not moved.');
row("the editor's frame, a region moving among 2,000", median(times), { unit: 'ms' });
await browser.close();
editor.kill();
await witness.stop();
