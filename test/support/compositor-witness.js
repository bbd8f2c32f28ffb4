import { findDesktop, openDesktop } from '../../dist/src/desktop/registry.js';
import { controlOf } from '../lab/compositor.js';
import { until } from '../lab/tools.js';
import { heldIn, readGtkLog } from './gtk-witness.js';
import { startToolkit } from './witness.js';

/** Expressions about the window `w`. */
const CODE = {
  kwin: {
    client: 'w.clientGeometry',
    isPlaced: 'true',
    // At a fractional scale, a rounding error upwards would give the first column to the border.
    moveTo: (x, y) => `const [f, c] = [w.frameGeometry, w.clientGeometry];
      w.frameGeometry = { x: ${x} + f.x - c.x - 1e-9, y: ${y} + f.y - c.y - 1e-9, width: f.width, height: f.height }`,
    focus: 'workspace.activeWindow = w; workspace.raiseWindow(w)',
    keepAbove: 'w.keepAbove = true',
    minimize: 'w.minimized = true',
    focused: 'workspace.activeWindow',
    cursor: '[workspace.cursorPos.x, workspace.cursorPos.y]',
  },
  gnome: {
    client: 'w.get_frame_rect()',
    isPlaced: '!!w.get_compositor_private()?.visible',
    moveTo: (x, y) => `w.move_frame(true, ${x}, ${y})`,
    focus: 'w.activate(global.display.get_current_time_roundtrip())',
    keepAbove: 'w.make_above()',
    minimize: 'w.minimize()',
    focused: 'global.display.focus_window',
    cursor: 'global.get_pointer()',
  },
};

/** The witness's commands on KWin or GNOME, with GTK's native windows. The compositor itself tells the focus and the pointer. */
export async function startCompositorWitness(name) {
  const [code, control] = [CODE[name], controlOf(name)];
  const gtk = startToolkit('witness-gtk', { ...process.env, GDK_BACKEND: 'wayland' });
  /** A second connection to libei stands for a person's mouse. */
  const hand = await openDesktop(findDesktop({ backend: name }));
  const handles = new Map();
  const numberOf = (hwnd) => [...handles].find(([, each]) => each === hwnd)?.[0];
  const all = () => control.evaluate('windows.map(hwndOf)');
  const inWindow = (hwnd, text) =>
    control.evaluate(`{ const w = windows.find((each) => hwndOf(each) === ${hwnd}); ${text} }`);
  const tell = (hwnd, text) => inWindow(hwnd, `${text}; null`);
  const foreground = () => control.evaluate(`${code.focused} && hwndOf(${code.focused})`);

  const commands = {
    async open({ owner, topmost, ...options }) {
      const before = all();
      const number = await gtk.call('open', { ...options, owner: numberOf(owner), undecorated: name === 'gnome' });
      const hwnd = await until('the window', () => all().find((each) => !before.includes(each)));
      handles.set(number, hwnd);
      await until('its size', () => commands.clientRect(hwnd).width === options.width && gtk.call('isDrawn', number));
      await until('its first place', () => inWindow(hwnd, code.isPlaced));
      if (topmost) tell(hwnd, code.keepAbove);
      await commands.moveTo(hwnd, options);
      await commands.focus(hwnd);
      return hwnd;
    },
    moveTo: (hwnd, { x, y }) =>
      until(
        'the move',
        () => (tell(hwnd, code.moveTo(x, y)), commands.clientRect(hwnd).x === x && commands.clientRect(hwnd).y === y),
      ),
    focus: (hwnd) => until('the focus', () => (tell(hwnd, code.focus), foreground() === hwnd)),
    minimize: (hwnd) => tell(hwnd, code.minimize),
    clientRect(hwnd) {
      const [x, y, width, height] = inWindow(hwnd, `const r = ${code.client}; [r.x, r.y, r.width, r.height]`).map(
        Math.round,
      );
      return { x, y, width, height };
    },
    async moveMouse(at) {
      hand.input.send([{ type: 'move', at }]);
      hand.input.confirm();
      await gtk.call('sync');
    },
    async close(hwnd) {
      await gtk.call('close', numberOf(hwnd));
      await until('the window to go', () => !all().includes(hwnd));
    },
    async state() {
      const [x, y] = control.evaluate(code.cursor).map(Math.floor);
      await gtk.call('sync');
      return { cursor: { x, y }, foreground: foreground(), ...heldIn(readGtkLog(gtk, handles)) };
    },
    sync: () => gtk.call('sync'),
  };
  return {
    get log() {
      return readGtkLog(gtk, handles);
    },
    control,
    gtk,
    pid: gtk.pid,
    ended: gtk.ended,
    signal: gtk.signal,
    call: async (command, ...args) =>
      command in commands ? commands[command](...args) : gtk.call(command, numberOf(args[0]), ...args.slice(1)),
    async stop() {
      await gtk.stop();
      await until('the windows to go', () => !all().some(numberOf));
      hand.close();
      control.close();
    },
  };
}
