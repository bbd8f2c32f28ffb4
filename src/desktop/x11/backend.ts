import { MousewrightError } from '../../errors.js';
import type { Backend } from '../ports/index.js';

export const x11: Backend = {
  detect({ display = process.env.DISPLAY }) {
    // XQuartz sets DISPLAY, but shows only its own few programs.
    if (process.platform === 'darwin') return null;
    if (display) return { name: 'x11', display };
    throw new MousewrightError(
      'NO_DESKTOP',
      process.env.WAYLAND_DISPLAY
        ? 'This is a Wayland session without DISPLAY. Only XWayland windows can be reached: enable XWayland.'
        : 'DISPLAY is not set. Start an X server (xvfb-run will do), or use the simulated desktop of mousewright/testing.',
    );
  },
  open: async ({ display }) => (await import('./index.js')).openX11Desktop(display!),
  openSurface: async ({ display }, options) => (await import('./surface.js')).openX11Surface(display!, options),
};
