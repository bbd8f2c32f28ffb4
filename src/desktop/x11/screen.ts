import type { Point } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { heightOf, intersect, rectAt, widthOf } from '../../geometry.js';
import { cropPixels } from '../pixels.js';
import { windowGone, type Monitor, type ScreenPort } from '../ports/index.js';
import { geometry } from './tree.js';
import { CW_EVENT_MASK, EVENT, MASK, X, Z_PIXMAP, copyBytes, copyOwnBytes, type Connection } from './wire/index.js';

const ORIGIN: Point = { x: 0, y: 0 };

const ALL_PLANES = 0xffffffff;

function copyImage(reply: bigint): { depth: number; pixels: Uint8Array } {
  const head = copyBytes(reply, 32);
  return { depth: head[1]!, pixels: copyOwnBytes(reply + 32n, head.readUInt32LE(4) * 4) };
}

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

export function createX11Screen(x: Connection): ScreenPort {
  // Every change of monitors is announced as a change of the root window.
  let monitors: Monitor[] | null = null;
  x.tell(X.SelectEvents, [x.root, CW_EVENT_MASK, MASK.StructureNotify]);
  x.listeners.add((type) => {
    if (type === EVENT.ConfigureNotify) monitors = null;
  });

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

    capture(hwnd, rect) {
      const window = hwnd ?? x.root;
      // The server refuses any part that lies off the screen.
      const { origin } = geometry(x, window);
      const part = intersect(rect, rectAt({ x: -origin.x, y: -origin.y }, geometry(x, x.root)));
      if (!part) return new Uint8Array(widthOf(rect) * heightOf(rect) * 4);
      const area = [part.left, part.top, widthOf(part), heightOf(part)];
      const reply = x.replyAs(x.ask(X.GetImage, [Z_PIXMAP, window, ...area, ALL_PLANES]), copyImage);
      if (!reply && hwnd !== null) throw windowGone(hwnd);
      if (!reply || (reply.depth !== 24 && reply.depth !== 32)) {
        throw new MousewrightError(
          'UNSUPPORTED',
          'Capture needs a 24-bit display. Under XWayland, capture a window rather than the screen.',
        );
      }
      return cropPixels(reply.pixels, part, rect);
    },
  };
}
