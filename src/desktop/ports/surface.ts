import type { Hwnd, MouseButton, Point, Rect, Size } from '../../contract.js';

/** A mouse event as a window received it, in client coordinates. */
export type SurfaceEvent = Point & ({ type: 'move' } | { type: 'down' | 'up'; button: MouseButton });

export interface SurfaceOptions extends Size {
  readonly title: string;
  onEvent(event: SurfaceEvent): void;
  /** Called when the pointer has left the window. */
  onLeave?(): void;
  /** Called with the virtual-key code of each key that goes down. */
  onKey?(code: number): void;
  /** A button that the system's accessibility knows by its name. */
  readonly button?: { readonly name: string; readonly rect: Rect; onClick(): void };
}

/** A window of our own that shows pixels and reports the mouse. */
export interface Surface {
  readonly hwnd: Hwnd;
  /** Shows BGRA rows, top first. */
  present(pixels: Uint8Array): void;
  /** Handles waiting events, blocking for a few ms if there are none. False once the window has closed. */
  pump(): boolean;
}
