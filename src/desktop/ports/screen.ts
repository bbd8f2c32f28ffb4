import type { Hwnd, Point, Rect } from '../../contract.js';

export interface Monitor {
  /** In screen coordinates. */
  readonly rect: Rect;
  readonly primary: boolean;
  /** 1.5 for 150%. */
  readonly scale: number;
}

export interface ScreenPort {
  monitors(): Monitor[];
  /** Just their rects, which every action needs and which cost less. */
  monitorRects(): Rect[];
  /** `expected` is where we last put it. A desktop whose readings can trail its moves answers that in their place. */
  cursor(expected?: Point): Point;
  /** BGRA rows, top first, with any alpha, in a buffer of their own. `rect` is in client coordinates, or the screen's. */
  capture(hwnd: Hwnd | null, rect: Rect): Uint8Array;
}
