import type { Hwnd, Rect } from '../../contract.js';
import { heightOf, intersect, shift, subtract, widthOf } from '../../geometry.js';
import type { ScreenPort, Screenshot } from '../ports/index.js';
import type { Output } from '../wayland/outputs.js';
import type { Piece, Screencopy } from '../wayland/screencopy.js';
import type { SwayParts } from './parts.js';
import { isNative } from './tree.js';

/** How far a pointer of the default size can reach before and after its place. An output with no hardware draws it in. */
const POINTER_REACH_PX = [12, 24];

/** Each output's share of a rect. A logical pixel is the physical one at its centre. */
function piecesOf(outputs: readonly Output[], space: 'logical' | 'physical', rect: Rect): Piece[] {
  return outputs.flatMap((output) => {
    const [own, scale] = [output[space], space === 'logical' ? output.scale : 1];
    const part = intersect(rect, own);
    const span = (start: number, length: number, limit: number): number[] =>
      Array.from({ length }, (_, i) => Math.min(Math.floor((start + i + 0.5) * scale), limit - 1));
    if (!part) return [];
    return {
      output,
      place: shift(part, { x: -rect.left, y: -rect.top }),
      columns: span(part.left - own.left, widthOf(part), output.size.width),
      rows: span(part.top - own.top, heightOf(part), output.size.height),
    };
  });
}

export function createSwayScreen(
  { tree, pointer, ledger, layout, xwayland }: SwayParts,
  screencopy: Screencopy,
): ScreenPort {
  function shoot(space: 'logical' | 'physical', rect: Rect, allocate?: (bytes: number) => Uint8Array): Uint8Array {
    const bytes = widthOf(rect) * heightOf(rect) * 4;
    const pixels = allocate?.(bytes).fill(0) ?? new Uint8Array(bytes);
    screencopy.read(piecesOf(tree.scene.outputs, space, rect), pixels, widthOf(rect));
    return pixels;
  }

  /** sway gives no picture of a native window but the screen's. */
  function screenshotNative(hwnd: Hwnd, rect: Rect, allocate?: (bytes: number) => Uint8Array): Screenshot {
    tree.waitForLayout();
    const { origin } = layout.frame(hwnd);
    const wanted = shift(rect, origin);
    const { views, outputs } = tree.scene;
    const index = views.findIndex((view) => view.hwnd === hwnd);
    const off = outputs.reduce((parts, { logical }) => parts.flatMap((part) => subtract(part, logical)), [wanted]);
    const inFront = views.slice(0, Math.max(index, 0)).map((view) => ({ rect: view.bounds, cover: view.hwnd }));
    const obscured = [...off.map((part) => ({ rect: part, cover: null })), ...inFront].flatMap(({ rect, cover }) => {
      const part = intersect(rect, wanted);
      return part ? { rect: shift(part, { x: -origin.x, y: -origin.y }), cover } : [];
    });
    return { pixels: shoot('logical', wanted, allocate), obscured };
  }

  return {
    monitors: () => tree.scene.outputs.map(({ physical, scale }, i) => ({ rect: physical, scale, primary: i === 0 })),
    monitorRects: () => tree.scene.outputs.map(({ physical }) => physical),
    cursor: (expected) => pointer.position(expected),
    cursorIsGuess: () => ledger.pointer === null,
    pointerOcclusion(hwnd) {
      const output = tree.scene.outputs.find(({ name }) => name === tree.view(hwnd)?.output);
      if (!isNative(hwnd) || !output?.name.startsWith('HEADLESS')) return null;
      const [before, after] = POINTER_REACH_PX.map((px) => Math.ceil(px * output.scale)) as [number, number];
      return { left: -before, top: -before, right: after, bottom: after };
    },
    capture(hwnd, rect, allocate) {
      if (hwnd === null) return { pixels: shoot('physical', rect), obscured: [] };
      return xwayland && !isNative(hwnd)
        ? xwayland.screen.capture(hwnd, rect, allocate)
        : screenshotNative(hwnd, rect, allocate);
    },
  };
}
