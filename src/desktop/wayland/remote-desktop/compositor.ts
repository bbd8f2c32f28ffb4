// Facts that only the compositor tells, and the portal does not.
import fs from 'node:fs';
import type { Bus } from '../../linux/bus.js';
import { waylandSocket } from '../../linux/session.js';
import { ANSWER_LIMIT_MS } from '../../ports/index.js';
import { Wayland } from '../wire.js';
import { PORTAL } from './session.js';

/** Waits until the compositor has read what programs have asked of it. A busy one can get to the portal's input first. */
export function catchUpCompositor(): void {
  const socket = waylandSocket();
  // Connecting takes a round trip.
  if (socket && fs.existsSync(socket)) new Wayland(socket).close();
}

/**
 * The index of the active keyboard layout, where that can be known. KDE tells it. GNOME does not, and libei's own report
 * misses a switch there; but with one input source, that source is the keymap's first layout.
 */
export function askActiveLayout(bus: Bus): number | null {
  const ofKde = bus.call<number>(
    { to: ['org.kde.keyboard', '/Layouts'], method: 'org.kde.KeyboardLayouts.getLayout' },
    ANSWER_LIMIT_MS,
  );
  if (ofKde !== null) return ofKde;
  const args = ['org.gnome.desktop.input-sources', 'sources'];
  const sources = bus.call<unknown[]>(
    { to: PORTAL, method: 'org.freedesktop.portal.Settings.Read', args },
    ANSWER_LIMIT_MS,
  );
  return sources?.length === 1 ? 0 : null;
}
