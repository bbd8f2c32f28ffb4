// What the extension and a host agree on. This folder is copied into GNOME Shell, so it imports only types from elsewhere.
import type { Hwnd } from '../../../contract.js';
import type { Box, Requests } from '../../wayland/compositor/protocol.js';

/** Grows whenever a request or an answer changes. */
export const VERSION = 1;
export const UUID = 'mousewright@mousewright.invalid';
export const OBJECT_PATH = '/org/mousewright/Shell';
export const INTERFACE = 'org.mousewright.Shell';
/** Under the folder for state. It holds the token of a consent that the user has asked to keep. */
export const TOKEN_FILE = 'mousewright/gnome-token';

/** The answer of `Open`. A secret lasts as long as the connection that has got it. */
export interface Opening {
  readonly version: number;
  readonly state: 'asking' | 'approved' | 'refused' | 'locked';
  readonly secret?: string;
}

/** The answer of `Ask`. */
export type Reply =
  { readonly value: unknown } | { readonly error: string } | { readonly refusal: 'locked' | 'not approved' };

export interface ShellRequests extends Requests {
  /** A PNG in Base64: of a window's buffer, or of a part of the screen. Null if the window has gone. */
  capture: [{ hwnd: Hwnd | null; area?: Box }, string | null];
  readClipboard: [object, string];
  writeClipboard: [{ text: string }, null];
  countCopies: [object, number];
  waitForKeys: [object, null];
  activeLayout: [object, number | null];
  /** Only a headless desktop takes these. `start` gives its X display once the shell is ready. */
  start: [object, { DISPLAY: string; XAUTHORITY: string } | null];
  reloadLayout: [object, null];
}
