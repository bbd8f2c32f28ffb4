import { MousewrightError, messageOf } from '../errors.js';
import type { Desktop, DesktopAddress } from './desktop.js';

/** Chooses this machine's real desktop, or says why there is none. */
export function findDesktop(display?: string): DesktopAddress {
  if (process.platform === 'win32') {
    if (display === undefined) return { name: 'win32' };
    throw new MousewrightError('UNSUPPORTED', 'The display option names an X11 display. Leave it out on Windows.');
  }
  if (process.platform === 'darwin') {
    throw new MousewrightError(
      'NO_DESKTOP',
      'macOS is not supported. Use Windows or X11, or the simulated desktop of mousewright/testing.',
    );
  }
  const name = display ?? process.env.DISPLAY;
  if (name) return { name: 'x11', display: name };
  throw new MousewrightError(
    'NO_DESKTOP',
    process.env.WAYLAND_DISPLAY
      ? 'This is a Wayland session without DISPLAY. Only XWayland windows can be reached: enable XWayland.'
      : 'DISPLAY is not set. Start an X server (xvfb-run will do), or use the simulated desktop of mousewright/testing.',
  );
}

/** Loads native code. */
export async function openDesktop(address: DesktopAddress): Promise<Desktop> {
  try {
    if (address.name === 'win32') return (await import('./win32/index.js')).openWin32Desktop();
    return (await import('./x11/index.js')).openX11Desktop(address.display);
  } catch (cause) {
    if (cause instanceof MousewrightError) throw cause;
    throw new MousewrightError('NO_DESKTOP', `The ${address.name} desktop did not load: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** Wine takes over 10 ms to start a thread's part of its display driver. This gets that done before any deadline. */
export function primeDesktop({ screen }: Desktop): void {
  try {
    screen.monitorRects();
    screen.cursor();
  } catch {
    // A locked desktop, say. An action that needs the screen will meet the same error.
  }
}
