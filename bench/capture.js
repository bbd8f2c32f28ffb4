import { openHost } from 'mousewright';
import { atMost, race, row } from './figures.js';
import { nativePeer } from './peers.js';
import { openWitness } from './stage.js';

const { witness, hwnd } = await openWitness();
await witness.call('paint', hwnd, [{ rect: { left: 0, top: 0, right: 9, bottom: 9 }, color: 0x123456 }]);
const [host, robot] = [await openHost(), nativePeer('robotjs')];

const { width, height, data } = await host.screen.capture();
const pixel = Buffer.from(data.buffer, (100 * width + 100) * 4, 4).toString('hex');
if (width !== 1920 || height !== 1080 || pixel !== '123456ff') throw new Error(`${width}×${height}, with ${pixel}`);

const { ours, ...others } = await race(
  {
    ours: { run: () => host.screen.capture() },
    "ours in 'bgra'": { run: () => host.screen.capture({ format: 'bgra' }) },
    robotjs: { run: () => robot.screen.capture() },
  },
  { calls: 10 },
);
row('a 1920×1080 capture', ours, { unit: 'ms', beside: others });
row("that ÷ robotjs's", ours / others.robotjs, { target: atMost(0.7) });
await host.close();
await witness.stop();
