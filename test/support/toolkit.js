import { MouseButton, openHost } from 'mousewright';
import { until } from '../lab/tools.js';
import { startToolkit } from './witness.js';

export const manager = process.env.MOUSEWRIGHT_TEST_MANAGER;

/** What makes programs show their accessibility trees. */
export const ACCESSIBLE = {
  NO_AT_BRIDGE: '0',
  QT_LINUX_ACCESSIBILITY_ALWAYS_ON: '1',
  ACCESSIBILITY_ENABLED: '1',
  GNOME_ACCESSIBILITY: '1',
  GSK_RENDERER: 'cairo',
};

/** One of test/programs/ on the suite's own display, with a host. */
export async function openToolkit(t, name, { args, env, title = 'Toolkit', ...options } = {}) {
  if (!manager && process.env.MOUSEWRIGHT_TEST_DESKTOP !== 'sway' && !process.env.MOUSEWRIGHT_TEST_COMPOSITOR)
    throw new Error('Only the test runner has a display for this.');
  const program = startToolkit(name, { ...process.env, ...env }, args);
  const host = await openHost({ seed: t.name, ...options });
  t.teardown(() => host.close().then(program.stop));
  const { hwnd } = await host.windows.waitFor({ title, pid: program.pid }, { timeoutMs: 30_000 });
  const rectOf = (widget) =>
    until(widget, () => program.call('rectOf', widget).then((rect) => rect?.right > rect?.left && rect));
  if (title === 'Toolkit') await rectOf('Plain');
  const click = async (widget, window = hwnd) => host.MouseClick(window, await rectOf(widget), MouseButton.Left, 1);
  return {
    program,
    host,
    hwnd,
    rectOf,
    click,
    /** Clicks a widget, and gives the popup that this opens. */
    async open(widget, window) {
      const before = host.windows.popups(hwnd).length;
      await click(widget, window);
      return until(`the popup of ${widget}`, () => host.windows.popups(hwnd).at(-before - 1)?.hwnd);
    },
    /** The names of all that has been activated, once that is `count` things. */
    async clicked(count) {
      await until(`${count} activation(s)`, () => program.log.length >= count).catch(() => {});
      await program.call('sync');
      return program.log.splice(0).map((event) => event.name);
    },
    closed: () => until('the popups to close', () => host.windows.popups(hwnd).length === 0),
  };
}

/** Debian 13 is there for its GTK 4 alone. */
export const TOOLKITS = process.env.MOUSEWRIGHT_TEST_TOOLKITS?.split(',') ?? [
  'gtk 3',
  'gtk 4',
  'qt 5',
  'qt 6',
  'chromium',
  'firefox',
];
