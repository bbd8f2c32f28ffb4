import { execFileSync } from 'node:child_process';
import { openHost } from 'mousewright';
import { until } from '../test/lab/tools.js';
import { startSwayWitness } from '../test/support/sway-witness.js';
import { atMost, race, row } from './figures.js';

const witness = await startSwayWitness({ native: true });
const hwnd = await witness.call('open', { title: 'Bench', x: 100, y: 100, width: 900, height: 600 });
await witness.call('paint', hwnd, [{ rect: { left: 0, top: 0, right: 9, bottom: 9 }, color: 0x123456 }]);
const host = await openHost();

let expected = 0;
async function settle(count) {
  const releases = () => witness.log.filter(({ type }) => type === 'up').length;
  expected += count;
  await until(`${expected} clicks`, () => releases() === expected);
}
const column = (i) => 100 + (i % 50) * 10;
const cursor = (...commands) => commands.map((command) => `seat - cursor ${command}`).join(', ');
const clicks = await race(
  {
    ours: {
      run: (i) => host.MouseClick(hwnd, { left: column(i), top: 200, right: column(i), bottom: 200 }, 0, 1),
      settle,
    },
    swaymsg: {
      run: (i) => execFileSync('swaymsg', [cursor(`set ${100 + column(i)} 300`, 'press button1', 'release button1')]),
      settle,
    },
  },
  { calls: 100 },
);
row('a reference click, with every check', clicks.ours, { unit: 'ms', beside: { swaymsg: clicks.swaymsg } });
row("that ÷ swaymsg's", clicks.ours / clicks.swaymsg, { target: atMost(1) });

const { width, height, data } = await host.screen.capture();
const pixel = Buffer.from(data.buffer, (100 * width + 100) * 4, 4).toString('hex');
if (width !== 1920 || height !== 1080 || pixel !== '123456ff') throw new Error(`${width}×${height}, with ${pixel}`);
const captures = await race(
  {
    ours: { run: () => host.screen.capture() },
    grim: { run: () => execFileSync('grim', ['-t', 'ppm', '-'], { maxBuffer: 1 << 24 }) },
  },
  { calls: 10, rounds: 5 },
);
row('a 1920×1080 capture', captures.ours, { unit: 'ms', beside: { grim: captures.grim } });
row("that ÷ grim's", captures.ours / captures.grim, { target: atMost(1) });
await host.close();
await witness.stop();
