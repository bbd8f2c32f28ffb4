import type { Point } from '../../contract.js';
import { rectAt } from '../../geometry.js';
import type { Monitor, ScreenPort } from '../ports/index.js';
import { readPixels } from './capture.js';
import { Redirection } from './redirection.js';
import type { SharedImages } from './shared-memory.js';
import { geometry } from './windows/tree.js';
import { CW_EVENT_MASK, EVENT, MASK, X, type Connection } from './wire/index.js';

const ORIGIN: Point = { x: 0, y: 0 };

function readMonitors(x: Connection): Monitor[] {
  const monitors: Monitor[] = [];
  const reply = x.extension('RANDR') && x.call(X.RandrQueryVersion, [1, 5]) && x.call(X.RandrGetMonitors, [x.root, 1]);
  for (let at = 32; reply && at < reply.length; at += 24 + 4 * reply.readUInt16LE(at + 6)) {
    const corner = { x: reply.readInt16LE(at + 8), y: reply.readInt16LE(at + 10) };
    const rect = rectAt(corner, { width: reply.readUInt16LE(at + 12), height: reply.readUInt16LE(at + 14) });
    monitors.push({ rect, primary: reply[at + 4] !== 0, scale: 1 });
  }
  if (monitors.length === 0) return [{ rect: rectAt(ORIGIN, geometry(x, x.root)), primary: true, scale: 1 }];
  // RandR lists the primary monitor first, and need not name one.
  return monitors.map((monitor, i) => ({ ...monitor, primary: i === 0 }));
}

export function createX11Screen(x: Connection, shared: SharedImages): ScreenPort {
  // Every change of monitors is announced as a change of the root window.
  let monitors: Monitor[] | null = null;
  x.tell(X.SelectEvents, [x.root, CW_EVENT_MASK, MASK.StructureNotify]);
  x.listeners.add((type, event) => {
    if (type === EVENT.ConfigureNotify && event.readUInt32LE(8) === x.root) monitors = null;
  });

  const redirection = new Redirection({ x, shared });

  function currentMonitors(): Monitor[] {
    x.readEvents();
    return (monitors ??= readMonitors(x));
  }

  return {
    monitors: currentMonitors,
    monitorRects: () => currentMonitors().map(({ rect }) => rect),

    cursor() {
      const reply = x.call(X.QueryPointer, [x.root])!;
      return { x: reply.readInt16LE(16), y: reply.readInt16LE(18) };
    },

    capture: (hwnd, rect, allocate) =>
      hwnd === null
        ? { pixels: readPixels({ x, shared }, x.root, rect), obscured: [] }
        : redirection.capture(hwnd, rect, allocate),
  };
}
