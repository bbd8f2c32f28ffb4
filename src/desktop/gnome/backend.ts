import type { Backend } from '../ports/index.js';
import { detectCompositor, prospectsOf, type CompositorAddress } from '../wayland/compositor/address.js';

export const gnome: Backend<CompositorAddress> = {
  detect: (options) => detectCompositor('gnome', options),
  prospects: () => prospectsOf(/gnome/i, 'It needs GNOME 48, "mousewright install-gnome-extension", and your consent.'),
  open: async (address) => (await import('./index.js')).openGnomeDesktop(address),
};
