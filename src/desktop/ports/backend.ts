import type { Size } from '../../contract.js';
import type { Address } from './address.js';
import type { Desktop } from './desktop.js';
import type { Surface, SurfaceOptions } from './surface.js';

/** The user's options for the desktop to open. */
export interface BackendOptions {
  readonly backend?: string;
  readonly display?: string;
  readonly screenSize?: Size;
  readonly timeoutMs?: number;
  readonly rememberConsent?: boolean;
}

/** A kind of real desktop. Importing one loads no native code; opening it does. */
export interface Backend<Own extends Address = Address> {
  /** Null if this backend should not be chosen by default. A backend that the user named throws instead, and says what is missing. */
  detect(options: BackendOptions): Own | null;
  /** For a backend that has to be named: whether it would work here, and what it needs. */
  prospects?(): string;
  open(address: Own): Promise<Desktop>;
  openSurface?(address: Own, options: SurfaceOptions): Promise<Surface>;
}
