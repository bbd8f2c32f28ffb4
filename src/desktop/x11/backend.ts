import type { Backend } from '../ports/index.js';

export const x11: Backend = {
  detect({ display = process.env.DISPLAY }) {
    // XQuartz sets DISPLAY, but shows only its own few programs.
    return display && process.platform !== 'darwin' ? { name: 'x11', display } : null;
  },
  open: async ({ display, environment }) => (await import('./index.js')).openX11Desktop(display!, { environment }),
  openSurface: async ({ display }, options) => (await import('./surface.js')).openX11Surface(display!, options),
};
