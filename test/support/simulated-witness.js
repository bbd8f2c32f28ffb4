/** The witness's commands on a simulated desktop, so that one suite serves all desktops. */
export function simulateWitness(desktop, host) {
  const windows = new Map();
  const own =
    (method) =>
    (hwnd, ...args) =>
      windows.get(hwnd)[method](...args);
  const commands = {
    open({ title, x, y, width, height, parent, owner, topmost, mirrored }) {
      const window = desktop.addWindow({
        title,
        x,
        y,
        width,
        height,
        parent,
        owner,
        topmost,
        mirrored,
        className: 'Witness',
      });
      windows.set(window.hwnd, window);
      return window.hwnd;
    },
    clientRect(hwnd) {
      const { bounds, clientSize } = host.windows.get(hwnd);
      return { x: bounds.left, y: bounds.top, ...clientSize };
    },
    ...Object.fromEntries(['moveTo', 'focus', 'minimize', 'close'].map((method) => [method, own(method)])),
    paint: (hwnd, fills) => fills.forEach(({ rect, color }) => windows.get(hwnd).fill(rect, color)),
    state: () => ({
      cursor: desktop.cursor,
      foreground: desktop.foreground,
      buttonsDown: desktop.buttonsDown,
      keysDown: desktop.keysDown,
    }),
    moveMouse: desktop.person.moveTo,
    key: (code, down) => desktop.person[down ? 'keyDown' : 'keyUp'](code),
    button: (button, down) => desktop.person[down ? 'buttonDown' : 'buttonUp'](button),
    sync() {},
  };
  return {
    get log() {
      return desktop.events.map((event) => ({ ...event, double: event.clickCount % 2 === 0 }));
    },
    call: async (command, ...args) => commands[command](...args),
    stop() {},
  };
}
