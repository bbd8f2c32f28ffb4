import { MouseButton } from 'mousewright';
import t from 'tap';
import { simulate } from '../support/simulation.js';

const BUTTON = { left: 10, top: 10, right: 59, bottom: 39 };
const LAMP = { left: 100, top: 10, right: 109, bottom: 19 };

t.test('a simulated window reacts to its own events', async (t) => {
  const seen = [];
  function onEvent(event, window) {
    seen.push(event);
    if (event.type === 'up') window.fill(LAMP, 0x00ff00);
  }
  const { desktop, host, hwnd, window } = await simulate({ window: { onEvent } });
  t.teardown(() => host.close());
  const lamp = host.locate(hwnd, { rect: LAMP, color: 0x00ff00 });

  await host.MouseClick(desktop.addWindow({ x: 900 }).hwnd, BUTTON, MouseButton.Left, 1);
  t.equal(await lamp.count(), 0);
  await host.MouseClick(hwnd, BUTTON, MouseButton.Left, 1);
  t.equal(await lamp.count(), 1);
  t.strictSame(seen, window.events);
  t.throws(() => desktop.addWindow({ onEvent: 'no' }), { code: 'INVALID_ARGUMENT' });
});
