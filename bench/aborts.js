// How soon an action that the desktop keeps waiting heeds its signal, and how long it stalls the event loop.
import { setTimeout as delay } from 'node:timers/promises';
import { openHost } from 'mousewright';
import { atMost, longestStallMs, row } from './figures.js';
import { openWitness } from './stage.js';

const { witness, hwnd } = await openWitness();
const host = await openHost();
const press = (signal) => host.keyboard.press('F24', { window: hwnd, signal });
const click = (signal) => host.mouse.click(0, { window: hwnd, at: { x: 5, y: 5 }, signal });

row('event-loop stall, a key that the layout lacks', await longestStallMs(press), { unit: 'ms' });
for (const [name, hold, letGo, act] of [
  ['a window that answers no ping', 'holdPings', 'answerPings', press],
  ['a grab of the server', 'grabServer', 'ungrabServer', click],
]) {
  const [times, stalls] = [[], []];
  for (let i = 0; i < 5; i++) {
    await witness.call(hold);
    await witness.call('startCounting');
    const controller = new AbortController();
    const aborted = delay(200).then(() => (controller.abort(), performance.now()));
    let code;
    stalls.push(await longestStallMs(() => act(controller.signal).catch((error) => ({ code } = error))));
    times.push(performance.now() - (await aborted));
    await witness.call(letGo);
    await host.keyboard.releaseAll();
    const { down, keydown } = await witness.call('counts');
    if (code !== 'ABORTED' || down || keydown) throw new Error(`It ended with ${code}, or its input arrived`);
  }
  const beside = { 'event-loop stall': Math.max(...stalls) };
  row(`until ABORTED, ${name}, worst of 5`, Math.max(...times), { unit: 'ms', target: atMost(100), beside });
}
await host.close();
await witness.stop();
