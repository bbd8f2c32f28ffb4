import type { Hwnd, Point, Rect } from '../../contract.js';

export interface DllCall {
  readonly method: 'MouseClick' | 'MouseClickDrag';
  readonly hwnd: Hwnd;
  readonly rect: Rect;
  readonly button: number;
  readonly clicks: number;
  readonly restoreFocus: Hwnd | null;
  readonly restoreCursor: Point;
}

export interface DllPort {
  /** A worker's module, which is sent the path of the DLL to load, and then each `DllCall`, whose result it gives. */
  readonly thread: URL;
}
