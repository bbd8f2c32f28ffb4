// What can lie over a target on KWin and GNOME.
import { MouseButton } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { desktopName, openDesk, PLUGINS, rect, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';

const onGnome = { skip: desktopName !== 'gnome' && 'only GNOME has it' };
const OVERVIEW = {
  kwin: (control, isShown) =>
    control.evaluate(
      `callDBus('org.kde.KWin', '/Effects', 'org.kde.kwin.Effects', '${isShown ? '' : 'un'}loadEffect', 'overview'); null`,
    ),
  gnome: (control, isShown) => control.evaluate(`Main.overview.${isShown ? 'show' : 'hide'}(); null`),
};

async function setUp(t, options, place) {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(options), await desk.window(place)];
  const click = (at) => host.MouseClick(window.hwnd, rect(at.x, at.y), MouseButton.Left, 1);
  const refusalAt = (at) =>
    click(at).then(
      () => null,
      (error) => error,
    );
  /** The first press that the window gets has to be this one. */
  async function assertOnlyLands(t, at) {
    await until('the cover to go', async () => !(await refusalAt(at)));
    t.strictSame(xy(await window.click()), at);
  }
  return { desk, host, window, click, assertOnlyLands, control: desk.witness.control };
}

for (const options of PLUGINS) {
  t.test(`a window, ${options.plugin}`, async (t) => {
    const { desk, click, assertOnlyLands } = await setUp(t, options);
    const cover = await desk.window({ title: 'Cover', x: 150, y: 150, width: 100, height: 100, topmost: true });
    await t.rejects(click({ x: 100, y: 100 }), { code: 'TARGET_COVERED', message: /Cover/, pressed: false });
    await assertOnlyLands(t, { x: 300, y: 250 });
    t.strictSame(cover.events('down'), []);
  });

  t.test(`the overview, ${options.plugin}`, async (t) => {
    const { host, window, click, control, assertOnlyLands } = await setUp(t, options);
    OVERVIEW[desktopName](control, true);
    const shows = { kwin: `workspace.isEffectActive('overview')`, gnome: 'Main.overview.visible' }[desktopName];
    await until('the overview', () => control.evaluate(shows));
    await t.rejects(click({ x: 100, y: 100 }), { code: 'TARGET_COVERED', message: /overview/, pressed: false });
    await t.rejects(host.keyboard.type('a', { window: window.hwnd }), { pressed: false });
    OVERVIEW[desktopName](control, false);
    await assertOnlyLands(t, { x: 300, y: 250 });
  });

  t.test(`a panel, ${options.plugin}`, async (t) => {
    const { desk, window, click, control, assertOnlyLands } = await setUp(t, options);
    if (desktopName === 'kwin') {
      const number = await desk.witness.gtk.call('openLayer', 'TOP', 1, [0, 0, 1280, 140]);
      await until('the panel', () => desk.witness.gtk.call('isDrawn', number));
      await until('its window', () => control.evaluate('windows.some((each) => each.height === 140)'));
    } else {
      // The shell keeps a title bar clear of its top bar, so the bar is moved instead.
      control.evaluate('Main.layoutManager.panelBox.translation_y = 100');
    }
    const refusal = await click({ x: 200, y: 10 }).catch((error) => error);
    if (desktopName === 'gnome') control.evaluate('Main.layoutManager.panelBox.translation_y = 0');
    exactly(t, refusal, { code: 'TARGET_COVERED', pressed: false });
    t.strictSame(window.events('down'), []);
    await assertOnlyLands(t, { x: 300, y: 250 });
  });
}

t.test('a banner', onGnome, async (t) => {
  const { click, control, assertOnlyLands } = await setUp(t, {}, { x: 440, y: 40 });
  const banners = (shown) =>
    control.evaluate(
      `new imports.gi.Gio.Settings({ schema: 'org.gnome.desktop.notifications' }).set_boolean('show-banners', ${shown})`,
    );
  banners(true);
  control.evaluate(`Main.notify('News', 'of the day'); null`);
  await until('the banner', () => control.evaluate('Main.messageTray._notificationState === 2'));
  await t.rejects(click({ x: 200, y: 30 }), { code: 'TARGET_COVERED', message: /banner/, pressed: false });
  control.evaluate('Main.messageTray._notification?.destroy(); null');
  banners(false);
  await assertOnlyLands(t, { x: 300, y: 250 });
});

t.test('the lock screen', onGnome, async (t) => {
  const { host, window, click, control, assertOnlyLands } = await setUp(t);
  control.evaluate(`Main.sessionMode.pushMode('unlock-dialog'); null`);
  await t.rejects(click({ x: 100, y: 100 }), { code: 'INPUT_BLOCKED', message: /locked/ });
  await t.rejects(host.screen.capture({ window: window.hwnd }), { code: 'INPUT_BLOCKED', message: /locked/ });
  t.throws(() => host.windows.list(), { code: 'INPUT_BLOCKED', message: /locked/ });
  control.evaluate(`Main.sessionMode.popMode('unlock-dialog'); null`);
  await assertOnlyLands(t, { x: 300, y: 250 });
});
