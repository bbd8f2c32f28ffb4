import koffi from 'koffi';
import { openHost } from 'mousewright';
import { until } from '../test/lab/tools.js';
import { atMost, race, row } from './figures.js';
import { nativePeer, openEarlierHost } from './peers.js';
import { onWindows, openWitness } from './stage.js';

const { witness, hwnd } = await openWitness();
await witness.call('startCounting');
const host = await openHost();
const earlier = await openEarlierHost();
const peers = Object.fromEntries(
  (onWindows ? ['robotjs', 'libnut'] : ['robotjs']).map((name) => [name, nativePeer(name)]),
);
const column = (i) => 200 + (i % 50) * 10;
const each = (make) => Object.fromEntries(Object.entries(peers).map(([name, module]) => [name, make(module)]));
const micro = (times) => Object.fromEntries(Object.entries(times).map(([name, ms]) => [name, ms * 1000]));

/** A round counts only if the window got all of it. */
async function received(what, isAll) {
  await until(what, async () => isAll(await witness.call('counts')), 120_000);
  const counts = await witness.call('counts');
  await witness.call('startCounting');
  return counts;
}
const arrived = (type, perCall) => async (calls) => {
  const counts = await received(`${calls * perCall} × ${type}`, (counts) => counts[type] >= calls * perCall);
  if (counts[type] > calls * perCall)
    throw new Error(`The window got ${counts[type]} × ${type}, not ${calls * perCall}`);
};

function bareSendInput() {
  const user32 = koffi.load('user32.dll');
  const send = user32.func('uint __stdcall SendInput(uint, void *, int)');
  const { left, top, right, bottom } = host.screen.bounds();
  const inputs = Buffer.alloc(120);
  return (i) => {
    [0xc001, 0xc003, 0xc005].forEach((flags, j) => {
      inputs.writeInt32LE(Math.floor(((column(i) - left + 0.5) * 65536) / (right - left + 1)), j * 40 + 8);
      inputs.writeInt32LE(Math.floor(((300.5 - top) * 65536) / (bottom - top + 1)), j * 40 + 12);
      inputs.writeInt32LE(flags, j * 40 + 20);
    });
    send(3, inputs, 40);
  };
}

const settle = arrived('up', 1);
const clicking = (host) => ({
  run: (i) => host.MouseClick(hwnd, { left: column(i) - 100, top: 200, right: column(i) - 100, bottom: 200 }, 0, 1),
  settle,
});
const { ours: clickUs, ...otherClicks } = micro(
  await race(
    {
      ours: clicking(host),
      ...(earlier && { [earlier.name]: clicking(earlier.host) }),
      ...(onWindows && { SendInput: { run: bareSendInput(), settle } }),
      ...each((module) => ({ run: (i) => (module.moveMouse(column(i), 300), module.mouseClick()), settle })),
    },
    { calls: onWindows ? 150 : 500 },
  ),
);
row('a reference click, with every check', clickUs, { unit: 'µs', beside: otherClicks });
if (onWindows) row('that ÷ a bare SendInput', clickUs / otherClicks.SendInput, { target: atMost(8.5) });
if (earlier) row(`that ÷ ${earlier.name}'s`, clickUs / otherClicks[earlier.name], { target: atMost(1.5) });

// Windows merges the moves that a window has yet to read, so there it is enough that some arrive.
const moved = onWindows ? () => received('a move', ({ move }) => move > 0) : arrived('move', 1);
const { ours: moveUs, ...otherMoves } = micro(
  await race(
    {
      ours: { run: (i) => host.mouse.moveTo({ x: column(i), y: 300 }), settle: moved },
      ...each((module) => ({ run: (i) => module.moveMouse(column(i), 300), settle: moved })),
    },
    { calls: 300 },
  ),
);
row('an instant move', moveUs, { unit: 'µs', beside: otherMoves });

const text = 'the quick brown fox jumps over a lazy dog '.repeat(50).slice(0, 2000);
// Timed until the window has it all: a sender that merely runs ahead of the window has gained nothing.
const untilTyped = (type) => ({ run: () => Promise.resolve(type()).then(() => arrived('text', text.length)(1)) });
const { ours: typingMs, ...otherTyping } = await race(
  {
    ours: untilTyped(() => host.keyboard.type(text)),
    'ours, checking the focus': untilTyped(() => host.keyboard.type(text, { window: hwnd })),
    robotjs: untilTyped(() => peers.robotjs.typeString(text)),
  },
  { calls: 1, rounds: 3 },
);
row('typing 2,000 characters', typingMs, { unit: 'ms', beside: otherTyping });

await earlier?.host.close();
await host.close();
await witness.stop();
