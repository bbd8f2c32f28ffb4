import fc from 'fast-check';
import { MousewrightError, openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import t from 'tap';
import { inside, rect } from '../support/desk.js';
import { SEEDED } from '../support/simulation.js';

const within = (min, max) => fc.integer({ min, max });

/** Aims anywhere near the rect, and now and then throws or forgets the release. */
const sloppy = ({ play, toScreen, random }) => {
  async function act(hwnd, { left, top }, button) {
    const near = (value) => value + Math.floor(random() * 3) - 1;
    await play([
      { type: 'move', ...toScreen(hwnd, { x: near(left), y: near(top) }) },
      { type: 'down', button, t: 300 },
    ]);
    if (random() < 0.3) throw new Error('sloppy');
    if (random() < 0.7) await play([{ type: 'up', button, t: 100 }]);
    return 1;
  }
  return { MouseClick: act, MouseClickDrag: (hwnd, area) => act(hwnd, area, 0) };
};

const FAULTS = {
  move: ({ window }, a, b) => window.moveTo({ x: a - 150, y: b }),
  nudge: ({ window }, a) => window.moveTo({ x: 100 + (a % 3), y: 100 }),
  resize: ({ window }, a, b) => window.resize({ width: a + 1, height: b + 1 }),
  cover: ({ desktop }, a, b) => desktop.addWindow({ x: a, y: b, topmost: a % 2 === 0 }),
  minimize: ({ window }) => window.minimize(),
  close: ({ window }) => window.close(),
  hand: ({ desktop }, a, b) => desktop.person.moveTo({ x: a, y: b }),
  abort: ({ controllers }, a) => controllers[a % controllers.length].abort(),
  monitors: ({ desktop }, a, b) => desktop.setMonitors([rect(0, 0, 200 + a, 200 + b)]),
  refuseFocus: ({ desktop }) => (desktop.faults.focusRefused = true),
  block({ desktop }, a) {
    desktop.faults.inputBlocked = true;
    desktop.after(a, () => (desktop.faults.inputBlocked = false));
  },
  closeHost: ({ host }) => void host.close(),
};

const scenario = fc.record({
  plugin: fc.constantFrom('reference', 'human', 'human', sloppy),
  seed: fc.nat(),
  scale: fc.constantFrom(1, 1, 1.25, 1.5, 0.75),
  mirrored: fc.boolean(),
  actions: fc.array(
    fc.record({
      kind: fc.constantFrom('click', 'drag', 'mouse'),
      x: within(-20, 410),
      y: within(-20, 310),
      size: fc.constantFrom(0, 1, 30, 200),
      button: within(0, 2),
      clicks: within(1, 3),
    }),
    { minLength: 1, maxLength: 5 },
  ),
  faults: fc.array(
    fc.tuple(
      fc.constantFrom(...Object.keys(FAULTS)),
      fc.oneof(within(0, 100), within(0, 5000)),
      within(0, 400),
      within(0, 400),
    ),
    { maxLength: 5 },
  ),
});

function start(host, hwnd, { kind, x, y, size, button, clicks }, signal) {
  const area = rect(x, y, x + size, kind === 'click' ? y + size : y);
  if (kind === 'click')
    return { area, clicks, promise: host.MouseClick(hwnd, area, button, clicks, null, { x: 5, y: 5 }, { signal }) };
  if (kind === 'drag')
    return { area: rect(x, y), clicks: 1, promise: host.MouseClickDrag(hwnd, area, hwnd, undefined, { signal }) };
  return {
    area: rect(x, y),
    clicks,
    promise: host.mouse.click(button, { window: hwnd, at: { x, y }, clicks, holdMs: size, signal }),
  };
}

t.test('whatever happens: no press outside its region, nothing left down, every promise settles', async (t) => {
  const outcomes = new Set();
  const property = fc.asyncProperty(scenario, async ({ plugin, seed, scale, mirrored, actions, faults }) => {
    const desktop = createSimulatedDesktop();
    const window = desktop.addWindow({ scale, mirrored });
    const host = await openHost({ desktop, plugin, seed });
    const controllers = actions.map(() => new AbortController());
    for (const [name, ms, a, b] of faults)
      desktop.after(ms, () => FAULTS[name]({ desktop, window, host, controllers }, a, b));

    for (const [i, action] of actions.entries()) {
      desktop.clearEvents();
      const { area, clicks, promise } = start(host, window.hwnd, action, controllers[i].signal);
      const error = await promise.then(
        () => null,
        (error) => error,
      );
      const presses = desktop.events.filter(({ type }) => type === 'down');
      outcomes.add(error?.code ?? 'ok');
      if (error && (!(error instanceof MousewrightError) || error.code === 'SYSTEM_ERROR')) throw error;
      if (!presses.every((press) => press.hwnd === window.hwnd && inside(area, press)))
        throw new Error(`Stray press: ${JSON.stringify(presses)}`);
      if (error ? error.pressed !== presses.length > 0 : presses.length !== clicks)
        throw new Error(`${presses.length} presses, and ${error}`);
      // A system that takes no input takes no release either.
      if (desktop.buttonsDown.length > 0 && !desktop.faults.inputBlocked) throw new Error('A button is down');
      if (desktop.buttonsDown.length > 0) break;
    }
    desktop.faults.inputBlocked = false;
    const closedEarly = faults.some(([name]) => name === 'closeHost') && faults.some(([name]) => name === 'block');
    await host.close();
    return closedEarly || desktop.buttonsDown.length === 0;
  });
  await t.resolves(fc.assert(property, { ...SEEDED, numRuns: 2500 }));
  t.strictSame(
    [...outcomes].sort(),
    [
      'ABORTED',
      'HOST_CLOSED',
      'INPUT_BLOCKED',
      'INTERRUPTED',
      'OFF_SCREEN',
      'OUTSIDE_WINDOW',
      'PLUGIN_FAILED',
      'TARGET_COVERED',
      'WINDOW_GONE',
      'WINDOW_MOVED',
      'ok',
    ],
    'the faults bite',
  );
});
