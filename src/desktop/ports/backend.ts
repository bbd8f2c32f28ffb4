import type { Size } from '../../contract.js';
import type { Address } from './address.js';
import type { Desktop } from './desktop.js';
import type { Surface, SurfaceOptions } from './surface.js';

/** What the user has said of the desktop to open. */
export interface BackendOptions {
  readonly backend?: string;
  readonly display?: string;
  readonly screenSize?: Size;
  readonly timeoutMs?: number;
  readonly rememberConsent?: boolean;
}

/** A kind of real desktop. Importing one loads no native code; opening it does. */
export interface Backend<Own extends Address = Address> {
  /** Null if it is not the one to choose unasked. Once it is named, it throws instead, to say what is missing. */
  detect(options: BackendOptions): Own | null;
  /** For one that has to be named: what it would find here, and what it needs. */
  prospects?(): string;
  open(address: Own): Promise<Desktop>;
  openSurface?(address: Own, options: SurfaceOptions): Promise<Surface>;
}
