import type { Ledger } from '../linux/ledger.js';
import type { ListenerPort, Observed } from '../ports/index.js';
import { toPhysical } from '../wayland/outputs.js';
import { isNative, type Tree } from './tree.js';

/** XWayland takes a virtual device for a real one, so our events are told by their time. */
const ECHO_MS = 250;

/** Wayland shows a program no one else's input. This hears what goes to X windows. */
export function listenThroughXwayland(x: ListenerPort, tree: Tree, ledger: Ledger): ListenerPort {
  function translate(observed: Observed): Observed {
    const { event } = observed;
    const pid = observed.injected ? null : ledger.sourceOf(event, ECHO_MS);
    return {
      ...observed,
      // XWayland has one keyboard and one pointer for all of sway's.
      identify: undefined,
      event: 'at' in event ? { ...event, at: toPhysical(tree.scene.outputs, event.at) } : event,
      ...(pid !== null && { injected: true, own: pid === process.pid }),
    };
  }
  return {
    canBlock: false,
    hears: (hwnd) => !isNative(hwnd),
    devices: () => [],
    watch: (handler) => x.watch((observed) => handler(translate(observed))),
  };
}
