import { MousewrightError } from '../../errors.js';
import type { Backend } from '../ports/index.js';

export const win32: Backend = {
  detect({ display }) {
    if (process.platform !== 'win32') return null;
    if (display === undefined) return { name: 'win32' };
    throw new MousewrightError('UNSUPPORTED', 'The display option names an X11 display. Leave it out on Windows.');
  },
  open: async () => (await import('./index.js')).openWin32Desktop(),
  openSurface: async (_address, options) => (await import('./surface.js')).openWin32Surface(options),
};
