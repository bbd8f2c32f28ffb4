// Listening to a program's events must not harm the program.
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { openAccessibilityBus } from '../../dist/src/desktop/atspi/connect.js';
import { Events } from '../../dist/src/desktop/atspi/events.js';
import { must, until } from '../lab/tools.js';
import { openBrowser } from '../support/browser.js';
import { ACCESSIBLE } from '../support/toolkit.js';

t.test('Chromium lives on when a listener starts and stops again and again while a person types', async (t) => {
  const [host, events] = [await openHost(), new Events(openAccessibilityBus, 5)];
  t.teardown(() => (events.close(), host.close()));
  const env = { ...process.env, ...ACCESSIBLE };
  const { hwnd, evaluate, at, settled } = await openBrowser(t, 'chromium', '<input id="field">', { host, env });
  await host.mouse.click(MouseButton.Left, { window: hwnd, at: at(10, 10) });
  await until('the focus', () => evaluate('document.activeElement === field'));

  const listening = setInterval(() => events.listenTo(':1.1'), 30);
  await must('xdotool', ['type', '--delay', '5', 'a'.repeat(1500)]).finally(() => clearInterval(listening));
  t.equal(await settled('field.value.length', 1500), 1500);
});
