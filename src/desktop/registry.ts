import { MousewrightError, messageOf } from '../errors.js';
import { gnome } from './gnome/backend.js';
import { forgetToken } from './gnome/files.js';
import { headlessGnome } from './gnome/headless.js';
import type { CompositorName, HeadlessCompositor } from './headless.js';
import { kwin } from './kwin/backend.js';
import { headlessKwin } from './kwin/headless.js';
import { forgetPortalConsent, portal } from './portal/backend.js';
import type { Address, Backend, Desktop, Surface, SurfaceOptions, BackendOptions } from './ports/index.js';
import { sway } from './sway/backend.js';
import { uinput } from './uinput/backend.js';
import { win32 } from './win32/backend.js';
import { x11 } from './x11/backend.js';

export { installExtension, uninstallExtension } from './gnome/install.js';

/** Makes the backends `'portal'`, `'kwin'` and `'gnome'` ask for consent again. Tells whether one was remembered. Open hosts go on working. */
export async function forgetConsent(): Promise<boolean> {
  return [forgetToken(), await forgetPortalConsent()].includes(true);
}

/** The real desktops, in the order in which they are tried. */
const BACKENDS = { win32, sway, kwin, gnome, x11, portal, uinput } satisfies Record<string, Backend>;

export const HEADLESS_COMPOSITORS: Record<CompositorName, HeadlessCompositor> = {
  kwin: headlessKwin,
  gnome: headlessGnome,
};

export type BackendName = 'win32' | 'x11' | 'sway' | 'kwin' | 'gnome' | 'portal' | 'uinput';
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
  const { name, display } = address;
  // A compositor's desktop shows its window through XWayland.
  const surface = (backendOf(name).openSurface ?? (display ? x11.openSurface : undefined))?.(address, options);
  return (
    surface ?? Promise.reject(new MousewrightError('UNSUPPORTED', `The ${address.name} desktop shows no windows.`))
  );
}
