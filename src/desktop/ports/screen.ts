import type { Hwnd, Point, Rect } from '../../contract.js';

export interface Monitor {
  /** In screen coordinates. */
  readonly rect: Rect;
  readonly primary: boolean;
  /** 1.5 for 150%. */
  readonly scale: number;
}

export interface Screenshot {
  /** BGRA rows, top first, with any alpha, in a buffer of their own. */
  readonly pixels: Uint8Array;
  /** The parts whose pixels are not the window's, and what covers each: null if it lies off the screen. */
  readonly obscured: readonly { readonly rect: Rect; readonly cover: Hwnd | null }[];
  /** The cover beneath which the window has stopped painting, so that the pixels may be old. */
  readonly frozenBy?: Hwnd;
}

export interface ScreenPort {
  monitors(): Monitor[];
  /** Just their rects, which every action needs and which cost less. */
  monitorRects(): Rect[];
  /** `expected` is where we last put it. A desktop whose readings can trail its moves answers that in their place. */
  cursor(expected?: Point): Point;
  /** True while `cursor` is no more than a place for a motion to start from. */
  cursorIsGuess?(): boolean;
  /** Where the pointer hides a window's pixels in screenshots: the screen rect that it can hide, counted from its place. */
  pointerOcclusion?(hwnd: Hwnd): Rect | null;
  /** `rect` is in client coordinates, or the screen's. A desktop may take the pixels' memory from `allocate`. */
  capture(hwnd: Hwnd | null, rect: Rect, allocate?: (bytes: number) => Uint8Array): Screenshot;
}
