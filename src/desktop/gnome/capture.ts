import { PNG } from 'pngjs';
import type { Hwnd, Rect } from '../../contract.js';
import { clamp, heightOf, sizeOf, subtract, topLeft, widthOf } from '../../geometry.js';
import { windowGone, type Screenshot } from '../ports/index.js';
import type { Ask, Box, Surface } from '../wayland/compositor/protocol.js';
import { rectOfBox, type Stack } from '../wayland/compositor/stack.js';
import type { ShellRequests } from './extension/protocol.js';

/** `png` shows `whole`, and the result is the BGRA of `part`, at `scale` of the layout's pixels to one. Each pixel is the one at its centre. */
function sample(
  png: string,
  whole: Box,
  part: Box,
  scale: number,
  allocate: (bytes: number) => Uint8Array,
): Uint8Array {
  const { width, height, data } = PNG.sync.read(Buffer.from(png, 'base64'), { checkCRC: false });
  const span = (start: number, count: number, extent: number, size: number): number[] =>
    Array.from({ length: count }, (_, i) =>
      clamp(Math.floor(((start + (i + 0.5) * scale) * size) / extent), 0, size - 1),
    );
  const columns = span(part.x - whole.x, part.width, whole.width, width);
  const pixels = allocate(part.width * part.height * 4);
  let to = 0;
  for (const row of span(part.y - whole.y, part.height, whole.height, height))
    for (const column of columns) {
      const from = (row * width + column) * 4;
      [pixels[to++], pixels[to++], pixels[to++], pixels[to++]] = [data[from + 2]!, data[from + 1]!, data[from]!, 255];
    }
  return pixels;
}

/** A window that is covered all over is not asked to paint, so its picture may be old. */
function findFreezer({ surfaces }: Stack['scene'], own: Surface): Hwnd | undefined {
  const inFront = surfaces
    .slice(
      0,
      surfaces.findIndex(({ hwnd }) => hwnd === own.hwnd),
    )
    .filter(({ state }) => state === 'shown');
  const left = inFront.reduce(
    (parts, { frame }) => parts.flatMap((part) => subtract(part, rectOfBox(frame))),
    [rectOfBox(own.client)],
  );
  return left.length === 0
    ? (inFront.find(({ frame }) => subtract(rectOfBox(own.client), rectOfBox(frame)).length < 4)?.hwnd ??
        inFront[0]?.hwnd)
    : undefined;
}

export function captureInShell(
  ask: Ask<ShellRequests>,
  stack: Stack,
  hwnd: Hwnd | null,
  rect: Rect,
  allocate: (bytes: number) => Uint8Array = (bytes) => new Uint8Array(bytes),
): Screenshot {
  if (hwnd === null) {
    const area = { ...topLeft(rect), ...sizeOf(rect) };
    return { pixels: sample(ask('capture', { hwnd, area })!, area, area, 1, allocate), obscured: [] };
  }
  const surface = stack.get(hwnd);
  const { client, buffer, scale } = surface;
  const [frozenBy, png] = [findFreezer(stack.scene, surface), ask('capture', { hwnd })];
  if (png === null) throw windowGone(hwnd);
  const part = {
    x: client.x + rect.left * scale,
    y: client.y + rect.top * scale,
    width: widthOf(rect),
    height: heightOf(rect),
  };
  return { pixels: sample(png, buffer, part, scale, allocate), obscured: [], frozenBy };
}
