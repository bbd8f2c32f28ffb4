import { MouseButton } from 'mousewright';
import t from 'tap';
import { PLUGINS, inside, keepsOnTop, native, onLinux, openDesk, rect, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';

const { Left } = MouseButton;
const FAR = rect(380, 280);

/** A human plugin's move across the window, long enough for a test to change things in the middle of it. */
async function slowClick(t, options) {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host({ plugin: 'human', ...options }), await desk.window()];
  const click = (change, ...rest) =>
    desk.during(
      () => host.MouseClick(window.hwnd, FAR, Left, 1, ...rest),
      () => window.events('move').length >= 6,
      change,
    );
  return { desk, host, window, click };
}

t.test('a cover that stays on top', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  const cover = await desk.window({ title: 'In the way', x: 200, y: 200, width: 150, height: 100, topmost: true });
  const click = host.MouseClick(window.hwnd, rect(150, 150), Left, 1, cover.hwnd, desk.at(20, 30));
  if (!keepsOnTop) {
    await click;
    return exactly(
      t,
      await window.click(),
      { x: 150, y: 150 },
      'is raised over, where no window manager keeps it on top',
    );
  }
  await t.rejects(click, { code: 'TARGET_COVERED', message: /"In the way" covers/, pressed: false });
  exactly(t, await desk.state(), { cursor: desk.at(20, 30), foreground: cover.hwnd }, 'restored after a failure too');
  await t.rejects(host.mouse.click(Left, { window: window.hwnd, at: { x: 150, y: 150 } }), { code: 'TARGET_COVERED' });
  await desk.assertNothingPressed();
});

t.test('a cover that appears during the move', async (t) => {
  const { desk, click } = await slowClick(t);
  await t.rejects(
    click(() => desk.window({ title: 'Pop-up', x: 400, y: 330, width: 200, height: 150 })),
    { code: 'TARGET_COVERED', message: /Pop-up/ },
  );
  await desk.assertNothingPressed();
});

t.test('a child is no cover, and can be the target', { skip: native }, async (t) => {
  const desk = await openDesk(t);
  const [host, parent] = [await desk.host(), await desk.window()];
  const child = await desk.window({ parent: parent.hwnd, x: 50, y: 60, width: 100, height: 80 });
  await host.MouseClick(parent.hwnd, rect(60, 80), Left, 1);
  exactly(t, await child.click(), { x: 10, y: 20 });
  await desk.window({ title: 'Above', x: 120, y: 140 });
  await host.MouseClick(child.hwnd, rect(99, 79), Left, 1);
  exactly(t, await child.click(), { x: 99, y: 79 });
});

t.test('a window that moves during the move is aimed at again', async (t) => {
  const { desk, window, click } = await slowClick(t);
  t.equal(await click(() => window.moveTo(desk.at(160, 140))), 1);
  t.strictSame((await window.clicks()).map(xy), [
    { x: 380, y: 280 },
    { x: 380, y: 280 },
  ]);
});

t.test('a window that never stands still is given up on', async (t) => {
  const desk = await openDesk(t);
  const window = await desk.window();
  let aims = 0;
  const plugin = ({ play, toScreen }) => ({
    async MouseClick(hwnd, { left, top }, button) {
      const point = toScreen(hwnd, { x: left, y: top });
      await window.moveTo(desk.at(100 + 10 * ++aims, 100));
      await play([
        { type: 'move', ...point },
        { type: 'down', button },
        { type: 'up', button },
      ]);
      return 1;
    },
    MouseClickDrag: () => 0,
  });
  await t.rejects((await desk.host({ plugin })).MouseClick(window.hwnd, FAR, Left, 1), {
    code: 'WINDOW_MOVED',
    pressed: false,
  });
  t.equal(aims, 4);
  await desk.assertNothingPressed();
});

t.test('a window that closes during the move', async (t) => {
  const { desk, window, click } = await slowClick(t);
  await t.rejects(
    click(() => window.close()),
    { code: 'WINDOW_GONE' },
  );
  await desk.assertNothingPressed();
});

t.test('a minimised window is restored first', async (t) => {
  const { desk, host, window, click } = await slowClick(t);
  if (desk.hasWindowManager) {
    await click(() => window.minimize());
    exactly(t, await window.click(), { x: 380, y: 280 }, 'also when that happens during the move');
    await window.minimize();
    t.equal(host.windows.get(window.hwnd).minimized, true);
    await (await desk.host()).MouseClick(window.hwnd, rect(3, 4), Left, 1);
    exactly(t, await window.click(), { x: 3, y: 4 });
  }
  if (!desk.simulated && !native) {
    await window.hide();
    await t.rejects(
      host.MouseClick(window.hwnd, FAR, Left, 1),
      { code: 'WINDOW_GONE', message: /hidden/ },
      'a hidden one is not',
    );
  }
});

t.test('only the part of a region that is on a monitor is used', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  const { right } = host.screen.bounds();
  await window.moveTo({ x: right - 149, y: 100 });
  await t.rejects(host.MouseClick(window.hwnd, rect(150, 0, 399, 299), Left, 1), { code: 'OFF_SCREEN' });
  for (let i = 0; i < 5; i++) await host.MouseClick(window.hwnd, rect(148, 20 * i, 399, 20 * i), Left, 1);
  const events = await window.clicks(5);
  t.equal(events.length, 10);
  t.ok(events.every((event) => inside(rect(148, 0, 149, 80), event)));
});

if (!onLinux) {
  for (const options of PLUGINS) {
    t.test(`${options.plugin}: a mirrored window`, async (t) => {
      const desk = await openDesk(t);
      const [host, window] = [await desk.host(options), await desk.window({ mirrored: true })];
      for (const x of [1, 123, 399]) {
        await host.MouseClick(window.hwnd, rect(x, 45), Left, 1);
        exactly(t, await window.click(), { x, y: 45 });
      }
      t.strictSame((await desk.state()).cursor, desk.at(101, 145), 'x counts from the right');
      await host.MouseClickDrag(window.hwnd, rect(10, 9, 200, 9));
      t.strictSame((await window.clicks()).map(xy), [
        { x: 10, y: 9 },
        { x: 200, y: 9 },
      ]);
    });
  }
}

t.test('a plugin that breaks the contract presses nothing', async (t) => {
  const desk = await openDesk(t);
  const window = await desk.window();
  const [down, up] = [
    { type: 'down', button: Left },
    { type: 'up', button: Left },
  ];
  const move = (x) => ({ type: 'move', ...desk.at(100 + x, 110) });
  for (const [message, steps] of [
    [/pressed at client point \(21, 10\), outside/, [move(21), down, up]],
    [/released at client point/, [move(20), down, move(90), up]],
    [/used button 2/, [move(20), { ...down, button: 2 }]],
    [/more than 1 time/, [move(20), down, up, down, up]],
    [/steps\[0\].x is NaN/, [move(NaN), down, up]],
    [/steps\[2\].t is 3/, [move(20), { ...down, t: 5 }, { ...up, t: 3 }]],
    [/pressed 0 time/, [move(20)]],
  ]) {
    // Swallowing the refusal does not help it.
    const plugin = ({ play }) => ({
      MouseClick: () =>
        play(steps).then(
          () => 1,
          () => 1,
        ),
      MouseClickDrag: () => 0,
    });
    await t.rejects((await desk.host({ plugin })).MouseClick(window.hwnd, rect(10, 10, 20, 10), Left, 1), {
      code: 'PLUGIN_FAILED',
      message,
    });
  }
  await desk.assertNothingPressed();
});

t.test("a person's hand stops the move, and keeps the cursor", async (t) => {
  const { desk, click } = await slowClick(t);
  const theirs = desk.at(700, 50);
  // A hand makes many moves; any single one can be overwritten by ours before it is seen.
  let stopped = false;
  async function hand() {
    do await desk.outsider.move(theirs);
    while (!stopped && !desk.simulated);
  }
  let moving;
  await t.rejects(
    click(() => void (moving = hand()), null, desk.at(5, 5)).finally(() => (stopped = true)),
    { code: 'INTERRUPTED', pressed: false },
  );
  await moving;
  t.strictSame((await desk.state()).cursor, theirs);
  await desk.assertNothingPressed();
});

t.test('interruptible: false carries on', async (t) => {
  const { desk, window, click } = await slowClick(t, { interruptible: false });
  await click(() => desk.outsider.move(desk.at(700, 50)));
  exactly(t, await window.click(), { x: 380, y: 280 });
});

for (const how of ['abort', 'close']) {
  t.test(`${how} in mid-drag lifts the button, and ends what is queued`, async (t) => {
    const desk = await openDesk(t);
    const [host, window] = [await desk.host({ plugin: 'human' }), await desk.window()];
    const controller = new AbortController();
    const { signal } = controller;
    let queued;
    function start() {
      const drag = host.MouseClickDrag(window.hwnd, rect(20, 30, 390, 30), null, desk.at(9, 9), { signal });
      queued = t.rejects(host.MouseClick(window.hwnd, FAR, Left, 1, null, undefined, { signal }), {
        code: 'ABORTED',
        pressed: false,
      });
      return drag;
    }
    const stop = () => (how === 'abort' ? controller.abort() : host.close());
    await t.rejects(
      desk.during(start, () => window.events('down').length > 0, stop),
      { code: 'ABORTED', pressed: true },
    );
    await queued;
    const events = await window.clicks();
    t.strictSame(
      events.map(({ type }) => type),
      ['down', 'up'],
    );
    t.ok(events[1].x < 390, 'short of the end');
    t.strictSame((await desk.state()).cursor, desk.at(9, 9));
    await desk.assertNothingDown();
  });
}

t.test('a plugin that throws, returns early or hangs with the button down', async (t) => {
  const desk = await openDesk(t);
  const window = await desk.window();
  const boom = new Error('boom');
  let misbehave;
  let wake;
  let late;
  const plugin = ({ play, toScreen }) => ({
    async MouseClickDrag(hwnd, { left, top }) {
      await play([
        { type: 'move', ...toScreen(hwnd, { x: left, y: top }) },
        { type: 'down', button: Left },
      ]);
      return misbehave(play);
    },
    async MouseClick(hwnd, { left, top }, button) {
      wake();
      await t.rejects(late, { code: 'PLUGIN_FAILED' }, 'late steps are refused, even during the next action');
      await play([
        { type: 'move', ...toScreen(hwnd, { x: left, y: top }) },
        { type: 'down', button },
        { type: 'up', button },
      ]);
      return 1;
    },
  });
  const hang = (play) =>
    (late = new Promise((resolve) => (wake = resolve)).then(() => play([{ type: 'move', ...desk.at(300, 300) }])));
  const host = await desk.host({ plugin, timeoutMs: 4000 });
  for (const [behaviour, expected] of [
    [() => Promise.reject(boom), { code: 'PLUGIN_FAILED', cause: boom }],
    [() => 1, { code: 'PLUGIN_FAILED', message: /left the button down/ }],
    [() => 0, { code: 'PLUGIN_FAILED', message: /returned 0/ }],
    [hang, { code: 'TIMEOUT' }],
  ]) {
    misbehave = behaviour;
    await t.rejects(host.MouseClickDrag(window.hwnd, rect(10, 10, 90, 10)), { ...expected, pressed: true });
    t.strictSame(
      (await window.clicks()).map(({ type }) => type),
      ['down', 'up'],
    );
    await desk.assertNothingDown();
  }
  await host.MouseClick(window.hwnd, FAR, Left, 1);
  exactly(t, await window.click(), { x: 380, y: 280 });
});

t.test('each action is reported', async (t) => {
  const desk = await openDesk(t);
  const [host, { hwnd }] = [await desk.host(), await desk.window()];
  const events = [];
  host.on('action', (event) => events.push(event));
  await host.MouseClick(hwnd, rect(5, 6), Left, 1);
  await t.rejects(host.MouseClick(hwnd, rect(900, 6), Left, 1));
  exactly(t, events, [
    {
      action: 'MouseClick',
      plugin: 'reference',
      hwnd,
      point: desk.at(105, 106),
      outcome: 'ok',
      error: null,
    },
    { point: null, outcome: 'OUTSIDE_WINDOW', error: { code: 'OUTSIDE_WINDOW' } },
  ]);
  t.ok(events.every(({ durationMs }) => durationMs >= 0));
});
