import type { Hwnd } from '../../contract.js';
import type { RawEvent } from './input.js';

export interface BackgroundPort {
  /** Posts one event, whose point is in client coordinates. `held` is what is down in that window before it. */
  post(hwnd: Hwnd, event: RawEvent, held: readonly RawEvent[]): boolean;
  postMessage(hwnd: Hwnd, message: number, wParam: bigint, lParam: bigint): boolean;
}
