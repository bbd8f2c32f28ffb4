import { MousewrightError, messageOf } from '../errors.js';
import { portal } from './portal/backend.js';
import type { Address, Backend, Desktop, Surface, SurfaceOptions, BackendOptions } from './ports/index.js';
import { sway } from './sway/backend.js';
import { uinput } from './uinput/backend.js';
import { win32 } from './win32/backend.js';
import { x11 } from './x11/backend.js';

export { forgetConsent } from './portal/backend.js';

/** The real desktops, in the order in which they are tried. */
const BACKENDS = { win32, sway, x11, portal, uinput } satisfies Record<string, Backend>;

export type BackendName = 'win32' | 'x11' | 'sway' | 'portal' | 'uinput';
export type DesktopName = BackendName | 'simulated';

export const BACKEND_NAMES = Object.keys(BACKENDS) as BackendName[];

const backendOf = (name: string): Backend => BACKENDS[name as keyof typeof BACKENDS];

/** For each backend that has to be named: whether it would work here. */
export function prospects(): Record<string, string> {
  if (process.platform !== 'linux') return {};
  return Object.fromEntries(
    BACKEND_NAMES.flatMap((name) => (backendOf(name).prospects ? [[name, backendOf(name).prospects!()]] : [])),
  );
}

/** Chooses this machine's real desktop, or says why there is none. */
export function findDesktop(options: BackendOptions = {}): Address {
  const { backend } = options;
  if (backend && backend !== 'win32' && ['win32', 'darwin'].includes(process.platform))
    throw new MousewrightError('NO_DESKTOP', `The backend '${backend}' needs Linux.`);
  for (const name of backend ? [backend] : BACKEND_NAMES) {
    const address = backendOf(name).detect(options);
    if (address) return address;
  }
  throw new MousewrightError('NO_DESKTOP', whyNone(backend));
}

function whyNone(backend: string | undefined): string {
  const simulated = 'or use the simulated desktop of mousewright/testing.';
  if (process.platform === 'darwin') return `macOS is not supported. Use Windows or Linux, ${simulated}`;
  if (backend === 'win32') return 'The win32 backend needs Windows.';
  const reason = process.env.WAYLAND_DISPLAY
    ? 'This is a Wayland session without DISPLAY. Enable XWayland to reach its windows, or name another backend.'
    : `DISPLAY is not set. Start an X server (xvfb-run will do), ${simulated}`;
  return [reason, ...Object.entries(prospects()).map(([name, text]) => `The backend '${name}' ${text}`)].join(' ');
}

/** Loads native code. */
export async function openDesktop(address: Address): Promise<Desktop> {
  try {
    return await backendOf(address.name).open(address);
  } catch (cause) {
    if (cause instanceof MousewrightError) throw cause;
    const message = `The ${address.name} desktop did not load: ${messageOf(cause)}`;
    throw new MousewrightError('NO_DESKTOP', message, { cause });
  }
}

export function openSurface(address: Address, options: SurfaceOptions): Promise<Surface> {
  const surface = backendOf(address.name).openSurface?.(address, options);
  return (
    surface ?? Promise.reject(new MousewrightError('UNSUPPORTED', `The ${address.name} desktop shows no windows.`))
  );
}
