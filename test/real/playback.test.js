import t from 'tap';
import { until } from '../lab/tools.js';
import { openDesk, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';

t.test("a click plays to its end while the caller's thread is blocked", async (t) => {
  const desk = await openDesk(t);
  const window = await desk.window();
  const host = await desk.host({ plugin: 'human', pluginOptions: { holdMs: 1000 } });
  const clicking = host.MouseClick(window.hwnd, rect(350, 250), 0, 1);
  await until('the first move', () => window.events('move').some(({ x }) => x > 25));

  const cell = new Int32Array(new SharedArrayBuffer(4));
  const blockUntil = (done) => {
    for (const limitMs = performance.now() + 20_000; !done(); Atomics.wait(cell, 0, 0, 2))
      if (performance.now() > limitMs) return false;
    return true;
  };
  t.ok(blockUntil(() => host.mouse.isDown()) && blockUntil(() => !host.mouse.isDown()), 'it presses and releases');

  await clicking;
  exactly(t, await window.clicks(), [
    { type: 'down', x: 350, y: 250 },
    { type: 'up', x: 350, y: 250 },
  ]);
});
