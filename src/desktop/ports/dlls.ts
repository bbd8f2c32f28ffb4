import type { Hwnd, MouseButton, Point, Rect } from '../../contract.js';

export interface DllCall {
  readonly method: 'MouseClick' | 'MouseClickDrag';
  readonly hwnd: Hwnd;
  readonly rect: Rect;
  readonly button: number;
  readonly clicks: number;
  readonly restoreFocus: Hwnd | null;
  readonly restoreCursor: Point;
}

export interface DllReply {
  readonly result: number;
  readonly leftDown: readonly MouseButton[];
}

export interface DllPort {
  /** A worker's module, which takes a DLL's path as its data, and answers `'load'` and each `DllCall`. */
  readonly thread: URL;
}
