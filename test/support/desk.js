import assert from 'node:assert/strict';
import { openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import { until } from '../lab/tools.js';
import { simulateWitness } from './simulated-witness.js';
import { startSwayWitness } from './sway-witness.js';
import { startWitness } from './witness.js';

/** Only the test runner names a real desktop, so a test that is run alone cannot reach the user's. */
export const desktopName = process.env.MOUSEWRIGHT_TEST_DESKTOP ?? 'simulated';
/** On Wayland: whether the windows are Wayland's own. They have no children, and nothing can listen to their input. */
export const native = process.env.MOUSEWRIGHT_TEST_NATIVE === '1';
/** Whether the desktop is one that is asked through a script or an extension. */
export const onCompositor = desktopName === 'kwin' || desktopName === 'gnome';
export const onLinux = desktopName === 'x11' || desktopName === 'sway' || onCompositor;
export const WITH_CAPTURES = { skip: desktopName === 'kwin' && 'KWin gives no captures' };
export const underWine = process.env.MOUSEWRIGHT_TEST_WINE === '1';

export const keepsOnTop = !onLinux || onCompositor || process.env.MOUSEWRIGHT_TEST_MANAGER !== undefined;

export const rect = (left, top, right = left, bottom = top) => ({ left, top, right, bottom });
export const inside = ({ left, top, right, bottom }, { x, y }) => x >= left && x <= right && y >= top && y <= bottom;
export const xy = ({ x, y }) => ({ x, y });

/** Both shipped plugins. The human one hurries, to keep the suite short. */
export const PLUGINS = [{ plugin: 'reference' }, { plugin: 'human', pluginOptions: { speed: 10, holdMs: 10 } }];

/** Only Linux can load it. */
const startCompositorWitness = async (name) => (await import('./compositor-witness.js')).startCompositorWitness(name);

function wrapWindow(witness, hwnd) {
  let seen = 0;
  const events = (...types) =>
    witness.log
      .slice(seen)
      .filter((event) => event.hwnd === hwnd && (types.length === 0 || types.includes(event.type)));
  const call =
    (name) =>
    (...args) =>
      witness.call(name, hwnd, ...args);
  const text = () =>
    events('text')
      .map((event) => event.text)
      .join('');
  return {
    hwnd,
    events,
    text,
    fill: (rect, color) => witness.call('paint', hwnd, [{ rect, color }]),
    ...Object.fromEntries(
      ['clientRect', 'moveTo', 'paint', 'focus', 'minimize', 'hide', 'close', 'edit', 'enable'].map((name) => [
        name,
        call(name),
      ]),
    ),
    /** Waits for `count` events of `type`, and fails on more. Then returns and forgets all that the window has received. */
    async take(type, count = 1) {
      await until(`${count} × ${type}`, () => events(type).length >= count);
      await witness.call('sync');
      assert.equal(events(type).length, count, `the window got more than ${count} × ${type}`);
      const taken = events();
      seen = witness.log.length;
      return taken;
    },
    async next(type) {
      return (await this.take(type)).find((event) => event.type === type);
    },
    /** The presses and releases up to the `count`th release. */
    async clicks(count = 1) {
      return (await this.take('up', count)).filter(({ type }) => type === 'down' || type === 'up');
    },
    /** The press of the one click that has arrived. */
    async click() {
      const events = await this.clicks();
      assert.deepEqual(
        events.map(({ type }) => type),
        ['down', 'up'],
      );
      return events[0];
    },
    async typed(length) {
      await until(`${length} characters`, () => text().length >= length);
      await witness.call('sync');
      return text();
    },
  };
}

/**
 * A desktop with a witness on it, cleaned up with the test.
 * Points given to `at` and `window` count from the primary monitor's corner.
 */
export async function openDesk(t) {
  const simulated =
    desktopName === 'simulated'
      ? createSimulatedDesktop({ monitors: [rect(0, 0, 1919, 1079), rect(-1280, 0, -1, 1023)], logLimit: Infinity })
      : undefined;
  const hosts = [];
  async function host(options, open = openHost) {
    hosts.push(await open({ desktop: simulated, seed: t.name, ...options }));
    return hosts.at(-1);
  }
  const witness = simulated
    ? simulateWitness(simulated, await host())
    : await (onCompositor
        ? startCompositorWitness(desktopName)
        : desktopName === 'sway'
          ? startSwayWitness({ native })
          : startWitness(desktopName));
  t.teardown(async () => {
    for (const opened of hosts) await opened.close();
    await witness.stop();
  });

  // X11 has no negative coordinates: there, the lab's left monitor pushes the primary one to the right.
  const at = (x, y) => ({ x: onLinux ? x + 1280 : x, y });
  const state = () => witness.call('state');
  await witness.call('moveMouse', at(120, 130));

  return {
    simulated,
    witness,
    host,
    at,
    state,
    hasLeftMonitor: desktopName !== 'win32' || (await witness.call('leftEdge')) <= -800,
    hasWindowManager: desktopName !== 'x11' || (await witness.call('hasWindowManager')),

    async window({ x = 100, y = 100, ...options } = {}) {
      const place = options.parent ? { x, y } : at(x, y);
      return wrapWindow(
        witness,
        await witness.call('open', { title: 'Witness', width: 400, height: 300, ...place, ...options }),
      );
    },

    /** Input from outside this process. */
    outsider: {
      move: (point) => witness.call('moveMouse', point),
      key: (code, down) => witness.call('key', code, down),
      button: (button, down) => witness.call('button', button, down),
      async tap(...codes) {
        for (const code of codes) await this.key(code, true);
        for (const code of codes.reverse()) await this.key(code, false);
      },
    },

    /** Starts `action`, and calls `change` while it is under way: as soon as `begun` holds. */
    async during(action, begun, change) {
      if (simulated) {
        const poll = () => (begun() ? change() : simulated.after(1, poll));
        simulated.after(1, poll);
        return action();
      }
      const running = action();
      running.catch(() => {});
      await until('the action to begin', begun);
      await change();
      return running;
    },

    async assertNothingDown() {
      const { buttonsDown, keysDown } = await state();
      t.strictSame({ buttonsDown, keysDown }, { buttonsDown: [], keysDown: [] }, 'nothing is down');
    },

    /** Shows that no window got a press: a click made now is the first that arrives anywhere. */
    async assertNothingPressed() {
      const sentinel = await this.window({ title: 'Sentinel', x: 800, y: 600, width: 150, height: 80, topmost: true });
      await (await host()).MouseClick(sentinel.hwnd, rect(5, 5), 0, 1);
      await sentinel.clicks();
      t.strictSame(
        witness.log.filter(({ type, hwnd }) => type === 'down' && hwnd !== sentinel.hwnd),
        [],
        'nothing was pressed',
      );
    },
  };
}
