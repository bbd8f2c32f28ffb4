import { bindIfPresent, user32 } from './libs/index.js';

// Version 1 of per-monitor awareness has the same coordinates as version 2, and Wine takes it too.
const PER_MONITOR_AWARE = -3;

/** Runs `call` under a DPI context, then gives the thread back its own, which is the embedding program's. */
export function inDpiContext<T>(context: number, call: () => T): T {
  const before = user32.SetThreadDpiAwarenessContext(context);
  try {
    return call();
  } finally {
    if (before) user32.SetThreadDpiAwarenessContext(before);
  }
}

/** Runs `call` with coordinates in physical pixels. */
export const physically = <T>(call: () => T): T => inDpiContext(PER_MONITOR_AWARE, call);

/** Runs `call` with coordinates as the window's own thread sees them. */
export const asWindowSees = <T>(hwnd: number, call: () => T): T =>
  inDpiContext(user32.GetWindowDpiAwarenessContext(hwnd), call);

/** Only for a process of our own, before it has made a window. Windows has had the call since version 1703. */
export function makeProcessDpiAware(): void {
  bindIfPresent('user32.dll', { SetProcessDpiAwarenessContext: 'i:h' }).SetProcessDpiAwarenessContext?.(
    PER_MONITOR_AWARE,
  );
}
