import type { Backend } from '../ports/index.js';
import { detectCompositor, prospectsOf, type CompositorAddress } from '../wayland/compositor/address.js';

export const kwin: Backend<CompositorAddress> = {
  detect: (options) => detectCompositor('kwin', options),
  prospects: () => prospectsOf(/kde/i, 'It needs Plasma 6, and your consent.'),
  open: async (address) => (await import('./index.js')).openKwinDesktop(address),
};
