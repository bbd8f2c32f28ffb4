import type { Desktop } from './desktop.js';
import type { Surface, SurfaceOptions } from './surface.js';

/** What another thread or process needs to open the same desktop. */
export interface Address {
  readonly name: string;
  readonly display?: string;
}

/** A kind of real desktop. Importing one loads no native code; opening it does. */
export interface Backend {
  /** Null if the machine has no such desktop. It may throw instead, to say what is missing. */
  detect(options: { readonly display?: string }): Address | null;
  open(address: Address): Promise<Desktop>;
  openSurface(address: Address, options: SurfaceOptions): Promise<Surface>;
}
