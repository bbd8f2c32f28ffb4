// Opens four overlapping tables, serves them, and checks each decision against its table's own log.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { openHost } from 'mousewright';
import { serveTable } from './bot.js';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const { values } = parseArgs({
  options: { plugin: { type: 'string', default: here('./arc.js') }, turns: { type: 'string', default: '5' } },
});

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tables-'));
const logOf = (i) => path.join(folder, `${i}.log`);
const host = await openHost({ plugin: values.plugin, seed: 'example' });
try {
  const apps = [];
  for (let i = 0; i < 4; i++) {
    const app = await host.launch(process.execPath, { args: [here('./window.js'), `Table ${i + 1}`, logOf(i)] });
    const { left, top, right, bottom } = host.windows.get(app.hwnd).bounds;
    const [x, y] = [300 - 70 * i, 220 - 50 * i];
    await host.windows.setBounds(app.hwnd, { left: x, top: y, right: x + right - left, bottom: y + bottom - top });
    apps.push(app);
  }

  const turns = Number(values.turns);
  const made = await Promise.all(apps.map(({ hwnd }, i) => serveTable(host, hwnd, { turns, seed: `table ${i}` })));

  await Promise.all(apps.map((app) => app.close()));
  const logged = apps.map((_, i) =>
    fs
      .readFileSync(logOf(i), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
  assert.deepEqual(logged, made);
  console.log(`${made.flat().length} decisions, each confirmed by its table's log.`);
} finally {
  await host.close();
  fs.rmSync(folder, { recursive: true });
}
