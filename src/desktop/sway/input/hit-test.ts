// From sway 1.10 on, a new surface lies in front of the panels of its layer, so the probe cannot find them. sway itself
// tells what has the pointer instead: it runs a mouse binding only over a window, and runs it on that window.
import type { Ipc } from '../ipc.js';
import type { View } from '../tree.js';
import type { Pointer } from './pointer.js';

/** sway does not draw a mark that starts with an underscore. */
const MARK = '_mousewright';
const MODIFIERS = ['Shift', 'Control', 'Mod1', 'Mod4', 'Mod5'];

/** A binding needs its exact modifiers, and anyone may hold some. These catch only the virtual pointers' scrolling to the right. */
const BINDINGS = MODIFIERS.reduce(
  (combos, name) => combos.flatMap((combo) => [combo, `${name}+${combo}`]),
  ['button7'],
).map((combo) => `--whole-window --input-device=0:0:wlr_virtual_pointer_v1 ${combo}`);
const BIND = BINDINGS.map((binding) => `bindsym --no-warn ${binding} mark --add ${MARK}`).join(';');
const UNBIND = BINDINGS.map((binding) => `unbindsym ${binding}`).join(';');

/** Whether sway would give a press at the pointer to this window. A panel gets only the end of a scroll that never began. */
export function hasPointer(ipc: Ipc, pointer: Pointer, view: View): boolean {
  let results: { success: boolean }[];
  try {
    ipc.ask('command', `unmark ${MARK};${BIND}`);
    pointer.stopScrolling();
  } finally {
    results = ipc.ask('command', `${UNBIND};[con_id=${view.id} con_mark=^${MARK}$] nop`);
    ipc.ask('command', `unmark ${MARK}`);
  }
  return results.length > BINDINGS.length && results.at(-1)!.success;
}
