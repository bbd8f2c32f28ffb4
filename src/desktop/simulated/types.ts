import type { Hwnd, MouseButton, Point, Rect, Size } from '../../contract.js';
import type { Image } from '../../formats/pictures/image.js';
import type { Role } from '../../roles.js';

/** Something that a window received, or the bare desktop if `hwnd` is null. Points are that window's client points. */
export type SimulatedEvent = { readonly hwnd: Hwnd | null; readonly t: number } & (
  | (Point & { readonly type: 'move'; readonly screen: Point })
  | (Point & {
      readonly type: 'down' | 'up';
      readonly screen: Point;
      readonly button: MouseButton;
      readonly clickCount: number;
    })
  | (Point & { readonly type: 'wheel'; readonly screen: Point; readonly notches: Point })
  | { readonly type: 'keydown' | 'keyup'; readonly code: number }
  | { readonly type: 'text'; readonly text: string }
  | { readonly type: 'message'; readonly message: number; readonly wParam: bigint; readonly lParam: bigint }
);

/** An element for locators to find by name. Change the object in place to change the window. */
export interface SimulatedElement {
  role: Role;
  name?: string;
  /** In client coordinates. What lies beyond the window is scrolled out of view. */
  rect: Rect;
  /** What `text()` reads. Default: the name, or nothing for a textbox. */
  text?: string;
  /** Default true. */
  enabled?: boolean;
  hidden?: boolean;
  password?: boolean;
  id?: string;
  /** A click changes these, as it does in a real control. Keys edit the `text` of a focused field. */
  checked?: boolean;
  selected?: boolean;
  expanded?: boolean;
  focused?: boolean;
  /** For a field: whether Enter makes a new line, and the most characters that it takes. */
  multiline?: boolean;
  maxLength?: number;
  /** For a slider, whose `text` is its number. The arrow keys change that by 1. */
  min?: number;
  max?: number;
  /** They show only inside this one's rect, where the wheel moves them. A combo box's are its options, which show while it is expanded. */
  children?: SimulatedElement[];
}

export interface SimulatedWindowOptions {
  title?: string;
  className?: string;
  pid?: number;
  processName?: string;
  /** The top left corner: on the screen, or in the parent. Default (100, 100), or (0, 0) in a parent. */
  x?: number;
  y?: number;
  /** In the window's own pixels. Default 400×300. */
  width?: number;
  height?: number;
  parent?: Hwnd;
  /** Makes it a popup of that window, such as a dialog, which `windows.popups` lists. */
  owner?: Hwnd;
  /** Screen pixels to one of the window's, as for a DPI-unaware program. */
  scale?: number;
  mirrored?: boolean;
  topmost?: boolean;
  elements?: SimulatedElement[];
  /** Called with each event that the window receives, so that it can react: repaint, change its elements or close. */
  onEvent?: (event: SimulatedEvent, window: SimulatedWindow) => void;
}

/** A window without borders: its bounds are its client area. */
export interface SimulatedWindow {
  readonly hwnd: Hwnd;
  /** This window's part of the desktop's log. */
  readonly events: readonly SimulatedEvent[];
  /** All the text that it has received. */
  readonly text: string;
  /** Change the list or its elements at any time. */
  readonly elements: SimulatedElement[];
  moveTo(point: Point): void;
  resize(size: Size): void;
  /** Paints a client rect in 0xRRGGBB, for captures. A new window is white. */
  fill(rect: Rect, color: number): void;
  /** Paints an image with its top left corner at a client point. */
  draw(image: Image, at: Point): void;
  focus(): void;
  minimize(): void;
  close(): void;
}

export interface SimulatedDesktopOptions {
  /** Screen rects; the first is the primary. Default one of 1920×1080. */
  monitors?: readonly Rect[];
  cursor?: Point;
  /** How many of the latest events the log keeps. Default 50,000. */
  logLimit?: number;
}

/** A desktop in memory, on virtual time: pass it to `openHost` as `desktop`. */
export interface SimulatedDesktop {
  /** Opens a window in front of the others, and gives it the focus. */
  addWindow(options?: SimulatedWindowOptions): SimulatedWindow;
  setMonitors(monitors: readonly Rect[]): void;
  /** Calls `callback` when virtual time has gone on by `ms`: the way to make things happen during an action. */
  after(ms: number, callback: () => void): void;
  advance(ms: number): void;
  clearEvents(): void;
  /** Virtual time in ms. It passes only while a host waits, and in `advance`. */
  readonly now: number;
  readonly events: readonly SimulatedEvent[];
  readonly cursor: Point;
  readonly foreground: Hwnd | null;
  readonly buttonsDown: readonly MouseButton[];
  /** Virtual-key codes. */
  readonly keysDown: readonly number[];
  /** Input as if from a person's hands. Key codes come from `keyCode`. */
  readonly person: {
    moveTo(point: Point): void;
    buttonDown(button: MouseButton): void;
    buttonUp(button: MouseButton): void;
    keyDown(code: number): void;
    keyUp(code: number): void;
  };
  /** Set these to make the system refuse. */
  readonly faults: { inputBlocked: boolean; focusRefused: boolean };
}
