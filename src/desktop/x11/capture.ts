import type { Hwnd, Rect } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { grow, heightOf, intersect, rectAround, rectAt, shift, subtract, widthOf } from '../../geometry.js';
import { cropPixels } from '../pixels.js';
import { unlessGone, windowGone, type Screenshot } from '../ports/index.js';
import type { SharedImages } from './shared-memory.js';
import { managedIn } from './windows/listing.js';
import { attributes, family, geometry, lineage, screenRect } from './windows/tree.js';
import { X, Z_PIXMAP, copyBytes, copyOwnBytes, type Connection } from './wire/index.js';

const ALL_PLANES = 0xffffffff;
const BOUNDING_SHAPE = 0;
/** Fewer than these fit into the socket's buffer, and come as quickly through that. */
const MIN_SHARED_PIXELS = 16_384;

export type Allocate = (bytes: number) => Uint8Array;

function copyImage(reply: bigint, allocate?: Allocate): { depth: number; pixels: Uint8Array } {
  const head = copyBytes(reply, 32);
  return { depth: head[1]!, pixels: copyOwnBytes(reply + 32n, head.readUInt32LE(4) * 4, allocate) };
}

/** What a capture needs of its desktop. */
export interface Camera {
  readonly x: Connection;
  readonly shared: SharedImages;
}

export function readPixels({ x, shared }: Camera, window: Hwnd, rect: Rect, allocate?: Allocate): Uint8Array {
  const area = [rect.left, rect.top, widthOf(rect), heightOf(rect)];
  const image = widthOf(rect) * heightOf(rect) >= MIN_SHARED_PIXELS ? shared.get(window, area) : null;
  const reply = image
    ? { depth: image.depth, pixels: copyOwnBytes(image.address, image.bytes, allocate) }
    : x.replyAs(x.ask(X.GetImage, [Z_PIXMAP, window, ...area, ALL_PLANES]), (plain) => copyImage(plain, allocate));
  if (!reply && window !== x.root) throw windowGone(window);
  if (reply?.depth === 24 || reply?.depth === 32) return reply.pixels;
  throw new MousewrightError(
    'UNSUPPORTED',
    'Capture needs a 24-bit display. Under XWayland, capture a window rather than the screen.',
  );
}

/** Whether the server keeps the window's picture in a pixmap of its own, as it does for a compositor. */
function hasOwnPixmap(x: Connection, window: Hwnd): boolean {
  if (x.extension('Composite') === null) return false;
  const pixmap = x.newId();
  x.tell(X.CompositeNameWindowPixmap, [window, pixmap]);
  const exists = x.call(X.GetGeometry, [pixmap]) !== null;
  if (exists) x.tell(X.FreePixmap, [pixmap]);
  return exists;
}

/** The part of the screen that a window paints, with its border. */
function shapeOf(x: Connection, window: Hwnd): Rect[] {
  const { origin, borderPx, ...size } = geometry(x, window);
  const outer = grow(rectAt(origin, size), borderPx);
  const reply = x.extension('SHAPE') === null ? null : x.call(X.ShapeGetRectangles, [window, BOUNDING_SHAPE]);
  if (!reply) return [outer];
  return Array.from({ length: reply.readUInt32LE(8) }, (_, i) => {
    const [left, top, width, height] = [0, 2, 4, 6].map((at) => reply.readInt16LE(32 + 8 * i + at)) as [
      number,
      number,
      number,
      number,
    ];
    return intersect(outer, rectAt({ x: origin.x + left, y: origin.y + top }, { width, height })) ?? [];
  }).flat();
}

/** The pixels that the server has now. Where the window has no pixmap of its own, those under a cover are the cover's. */
export function captureWindow(camera: Camera, hwnd: Hwnd, rect: Rect, allocate?: Allocate): Screenshot {
  const { x } = camera;
  const { origin } = geometry(x, hwnd);
  const inClient = (part: Rect): Rect => shift(part, { x: -origin.x, y: -origin.y });
  // Even a server that is grabbed destroys the windows of a program that ends.
  function familyOf(window: Hwnd): { parent: Hwnd; children: Hwnd[] } {
    const found = family(x, window);
    if (!found) throw windowGone(hwnd);
    return found;
  }
  const obscured: Screenshot['obscured'][number][] = [];
  // The server refuses any part that lies beyond the screen, or the pixmap.
  let readable: Rect | null = rect;
  for (const window of lineage(x, hwnd)) {
    if (hasOwnPixmap(x, window)) break;
    const { parent } = familyOf(window);
    const limit = inClient(screenRect(x, parent));
    obscured.push(...subtract(rect, limit).map((part) => ({ rect: part, cover: parent === x.root ? null : parent })));
    readable &&= intersect(readable, limit);

    const { children } = familyOf(parent);
    for (const sibling of children.slice(children.indexOf(window) + 1)) {
      const own = attributes(x, sibling);
      const shape = own?.viewable && !own.inputOnly ? unlessGone(() => shapeOf(x, sibling)) : null;
      const parts = shape?.flatMap((part) => intersect(rect, inClient(part)) ?? []) ?? [];
      for (const part of parts) obscured.push({ rect: part, cover: managedIn(x, sibling)[0] ?? sibling });
    }
  }
  const pixels = readable ? readPixels(camera, hwnd, readable, allocate) : new Uint8Array();
  return { pixels: cropPixels(pixels, readable ?? rectAround({ x: -1, y: -1 }), rect), obscured };
}
