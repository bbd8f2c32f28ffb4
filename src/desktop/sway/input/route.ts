import type { Desktop } from '../../ports/index.js';
import { isNative } from '../../wayland/handles.js';
import type { Link } from '../../wayland/link.js';
import type { Route } from '../../wayland/readers.js';

/** An X window is pinged through XWayland, so only a native one's process is watched. */
export function createRoute(link: Link, xwayland: Desktop | null): Route {
  const pidOf: Route['pidOf'] = ({ hwnd, pid }) => (isNative(hwnd) ? pid : null);
  return {
    pidOf,
    flush(recipient) {
      // Both servers serve their connections in rounds, so a second answer shows that the first round is over.
      for (let round = 0; round < 2; round++) link.sync();
      for (let round = 0; (!recipient || pidOf(recipient) === null) && round < 2; round++) xwayland?.screen.cursor();
    },
    catchUp: () => link.sync(),
  };
}
