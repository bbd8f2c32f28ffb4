import { swayWindows, swaymsg } from '../lab/sway.js';
import { until } from '../lab/tools.js';
import { heldIn, readGtkLog } from './gtk-witness.js';
import { startToolkit, startWitness } from './witness.js';

const clientOf = ({ rect, window_rect: inner }) => ({ ...inner, x: rect.x + inner.x, y: rect.y + inner.y });
/** As docs/desktops.md has it. */
const hwndOf = (node) => node.window ?? 0x40000000 + node.id;

/**
 * The witness's commands on sway, in its logical pixels. The windows are GTK's if `native`, and else the X11 witness's.
 * sway tells no one of the pointer, so its place is what the windows and a backdrop have received.
 */
export async function startSwayWitness({ native }, env = process.env) {
  const gtk = startToolkit('witness-gtk', { ...env, GDK_BACKEND: 'wayland', NO_AT_BRIDGE: native ? '0' : '1' });
  const x = native ? null : startWitness('x11', { ...env, MOUSEWRIGHT_TEST_MANAGER: 'sway' });
  const backdrops = new Map(await gtk.call('openBackdrops'));
  const handles = new Map();
  /** Until the seat has a device, no window hears of the pointer. */
  let placed;
  const numberOf = (hwnd) => [...handles].find(([, each]) => each === hwnd)?.[0];
  const nodeOf = async (hwnd) => (await swayWindows(env)).find((node) => hwndOf(node) === hwnd);
  const tell = async (hwnd, command) => swaymsg(`[con_id=${(await nodeOf(hwnd)).id}] ${command}`, env);
  const gtkLog = () => readGtkLog(gtk, handles);

  async function openNative({ owner, ...options }) {
    const before = (await swayWindows(env)).map(hwndOf);
    const number = await gtk.call('open', { ...options, owner: numberOf(owner) });
    const hwnd = await until('the window', async () =>
      (await swayWindows(env)).map(hwndOf).find((each) => !before.includes(each)),
    );
    handles.set(number, hwnd);
    return hwnd;
  }

  async function moveTo(hwnd, point) {
    const { deco_rect: title, window_rect: inner } = await nodeOf(hwnd);
    await tell(hwnd, `move absolute position ${point.x - inner.x} px ${point.y - inner.y - title.height} px`);
    if (x) await until('X to follow', async () => (await x.call('clientRect', hwnd)).x === point.x);
  }

  async function cursor() {
    const { number, inside, ...at } = await gtk.call('pointer');
    if (!inside && (await x?.call('hasPointer'))) return (await x.call('state')).cursor;
    const node = handles.has(number) && (await nodeOf(handles.get(number)));
    const corner = node ? clientOf(node) : backdrops.get(number);
    return corner ? { x: corner.x + at.x, y: corner.y + at.y } : placed;
  }

  const commands = {
    async open(options, retries = 3) {
      const hwnd = await (native ? openNative(options) : x.call('open', options));
      if (options.parent) return hwnd;
      const isTakenIn = async () => (await nodeOf(hwnd))?.deco_rect.height;
      // sway 1.10 now and then never shows the first window of a new X client.
      if (x && !(await until('the window', isTakenIn, 2000).catch(() => false)) && retries > 0) {
        await x.call('close', hwnd);
        return commands.open(options, retries - 1);
      }
      await until('sway to take the window in', isTakenIn);
      if (!options.centred) await moveTo(hwnd, options);
      await commands.focus(hwnd);
      return hwnd;
    },
    /** A panel or an overlay. `box` counts from its output's corner. */
    async openLayer(layer, monitor, box) {
      const number = await gtk.call('openLayer', layer, monitor, box);
      await until('the layer', () => gtk.call('isDrawn', number));
      handles.set(number, -number);
      return -number;
    },
    moveTo,
    async focus(hwnd) {
      await tell(hwnd, 'focus');
      await x?.call('focus', hwnd);
    },
    minimize: (hwnd) => tell(hwnd, 'move scratchpad'),
    // sway divides by the layout's size in single precision, which can put a whole number into the pixel before.
    moveMouse: (point) => swaymsg(`seat - cursor set ${(placed = point).x + 0.01} ${point.y + 0.01}`, env),
    clientRect: async (hwnd) => (x ? x.call('clientRect', hwnd) : clientOf(await nodeOf(hwnd))),
    async close(hwnd) {
      await (numberOf(hwnd) ? gtk.call('close', numberOf(hwnd)) : x.call('close', hwnd));
      await until('the window to go', async () => !(await nodeOf(hwnd)));
    },
    async state() {
      const focused = (await swayWindows(env)).find((node) => node.focused);
      const seen = { cursor: await cursor(), foreground: focused && hwndOf(focused) };
      return { ...(x ? await x.call('state') : heldIn(gtkLog())), ...seen };
    },
    sync: () => Promise.all([gtk.call('sync'), x?.call('sync')]),
  };
  const main = x ?? gtk;
  return {
    get log() {
      return x?.log ?? gtkLog();
    },
    gtkLog,
    pid: main.pid,
    ended: main.ended,
    signal: main.signal,
    call: (name, ...args) =>
      commands[name]?.(...args) ?? (x ? x.call(name, ...args) : gtk.call(name, numberOf(args[0]), ...args.slice(1))),
    async stop() {
      await Promise.all([gtk.stop(), x?.stop()]);
      await until('the windows to go', async () => (await swayWindows(env)).every(({ pid }) => pid !== main.pid));
    },
  };
}
