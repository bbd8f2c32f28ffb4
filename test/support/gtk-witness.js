// The log of test/programs/witness-gtk.py, in the form that the other witnesses have.
import { CODES } from '../witness/keysyms.js';

/** `handles` has the `hwnd` for each of the program's own numbers. */
export const readGtkLog = (gtk, handles) =>
  gtk.log.map(({ number, keysym, ...event }) => ({
    ...event,
    hwnd: handles.get(number) ?? -number,
    ...(keysym !== undefined && { code: CODES.get(keysym) ?? 0x1000 + keysym }),
  }));

function stillDown(log, [press, release], field) {
  const down = new Set();
  for (const event of log)
    if ([press, release].includes(event.type)) down[event.type === press ? 'add' : 'delete'](event[field]);
  return [...down];
}

/** Wayland tells no one of the buttons and the keys, so their state is what the windows have received. */
export const heldIn = (log) => ({
  buttonsDown: stillDown(log, ['down', 'up'], 'button'),
  keysDown: stillDown(log, ['keydown', 'keyup'], 'code'),
});
