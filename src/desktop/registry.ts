import { MousewrightError, messageOf } from '../errors.js';
import type { Address, Backend, Desktop, Surface, SurfaceOptions } from './ports/index.js';
import { win32 } from './win32/backend.js';
import { x11 } from './x11/backend.js';

/** The real desktops, in the order in which they are tried. */
const BACKENDS: Readonly<Record<string, Backend>> = { win32, x11 };

export type DesktopName = 'win32' | 'x11' | 'simulated';

/** Chooses this machine's real desktop, or says why there is none. */
export function findDesktop(display?: string): Address {
  for (const backend of Object.values(BACKENDS)) {
    const address = backend.detect({ display });
    if (address) return address;
  }
  throw new MousewrightError(
    'NO_DESKTOP',
    'macOS is not supported. Use Windows or X11, or the simulated desktop of mousewright/testing.',
  );
}

/** Loads native code. */
export async function openDesktop(address: Address): Promise<Desktop> {
  try {
    return await BACKENDS[address.name]!.open(address);
  } catch (cause) {
    if (cause instanceof MousewrightError) throw cause;
    const message = `The ${address.name} desktop did not load: ${messageOf(cause)}`;
    throw new MousewrightError('NO_DESKTOP', message, { cause });
  }
}

export const openSurface = (address: Address, options: SurfaceOptions): Promise<Surface> =>
  BACKENDS[address.name]!.openSurface(address, options);
