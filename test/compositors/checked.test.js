// The backends 'kwin' and 'gnome' on a desktop that is not the product's own, so through the real portal.
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { must, until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { COMPOSITOR, startPortalLab } from '../support/portal.js';
import { mousewright } from '../support/programs.js';

const beforeLogin = (env) => mousewright(['install-gnome-extension'], { env });
const { answered, open, witness, take, typed, brief } = await startPortalLab(t, {
  monitors: ['1280x720'],
  canLock: true,
  beforeLogin,
});

/** On GNOME the extension asks first. A second host stands for the user, who presses "Allow Once" by keys. */
async function openChecked(t) {
  const user = COMPOSITOR === 'gnome' && (await open(t));
  const opening = openHost({ backend: COMPOSITOR, rememberConsent: false });
  if (user) {
    const hasLostKeys = async () => !(await witness.call('hasFocus'));
    await until("the extension's dialog", hasLostKeys);
    for (const key of ['Tab', 'Space']) await user.keyboard.press(key);
  }
  const host = await answered(opening);
  t.teardown(() => host.close());
  return host;
}

t.test('after the consent, a checked click and keys land', async (t) => {
  const host = await openChecked(t);
  const { hwnd } = await host.windows.waitFor({ title: 'Witness' });
  await host.MouseClick(hwnd, rect(321, 123), MouseButton.Left, 1);
  t.strictSame((await take(1, 'up')).map(brief), [['up', 0, 0, 321, 123]]);
  await host.keyboard.type('Hi', { window: hwnd });
  t.equal(await typed(2), 'Hi');
  await t.rejects(host.keyboard.type('東', { window: hwnd }), { code: 'UNSUPPORTED', pressed: false });

  if (COMPOSITOR !== 'kwin') return;
  const ask = (method) =>
    must('dbus-send', [
      '--print-reply',
      '--dest=org.kde.KWin',
      '/ScreenSaver',
      `org.freedesktop.ScreenSaver.${method}`,
    ]);
  await ask('Lock');
  await until('the lock', async () => (await ask('GetActive')).includes('true'));
  await t.rejects(host.MouseClick(hwnd, rect(321, 123), MouseButton.Left, 1), { pressed: false, message: /locked/ });
});
