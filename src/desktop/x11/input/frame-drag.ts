import type { Hwnd, Point } from '../../../contract.js';
import { isGrabbed } from '../windows/grab-probe.js';
import { overhear, ping, pingWindowManager } from '../windows/ping.js';
import { screenRect } from '../windows/tree.js';
import { EVENT, askWindowManager, getNumbers, type Connection } from '../wire/index.js';

/** A size grip lies this close to a window's corner. */
const GRIP_PX = 32;
const HAS_DECORATIONS_FIELD = 0x2;
const MOVERESIZE_CANCEL = 11;

/** Whether a press there may make the program ask the window manager to move or resize its window. */
export function mayStartFrameDrag(x: Connection, root: Hwnd, at: Point): boolean {
  const [fields = 0, , decorations] = getNumbers(x, root, '_MOTIF_WM_HINTS');
  if (fields & HAS_DECORATIONS_FIELD && decorations === 0) return true;
  const { right, bottom } = screenRect(x, root);
  return at.x > right - GRIP_PX && at.y > bottom - GRIP_PX;
}

/**
 * A program that draws its own frame hands a press on it to the window manager. After a quick click the button is
 * up before that starts its drag, and i3 and xfwm4 then wait for a release for ever, resizing with each move.
 */
export class FrameDrag {
  private asked: boolean = false;
  readonly stop: () => void;

  constructor(
    private readonly x: Connection,
    private readonly root: Hwnd,
  ) {
    const request = x.atom('_NET_WM_MOVERESIZE');
    this.stop = overhear(x, (type, event) => {
      this.asked ||= type === EVENT.ClientMessage && event.readUInt32LE(8) === request;
    });
  }

  /** Call it once the button is up. `escape` taps that key. */
  end(escape: () => void): void {
    const { x, root } = this;
    ping(x, root);
    if (!this.asked) return;
    askWindowManager(x, root, '_NET_WM_MOVERESIZE', [0, 0, MOVERESIZE_CANCEL]);
    pingWindowManager(x);
    // A manager that knows no cancelling still has both devices, and Escape goes to it alone.
    x.exclusively(() => isGrabbed(x, 'pointer') && isGrabbed(x, 'keyboard') && escape());
    pingWindowManager(x);
  }
}
