// What the portal does not tell, and the compositor does.
import fs from 'node:fs';
import type { Bus } from '../linux/bus.js';
import { waylandSocket } from '../linux/session.js';
import { Wayland } from '../linux/wayland.js';
import { ANSWER_LIMIT_MS } from '../ports/index.js';

/** From this version on, GNOME tells the active layout through libei whenever it is not the first. */
const GNOME_WITH_MODIFIERS = 48;

/** Waits until the compositor has read what programs have asked of it. A busy one can get to the portal's input first. */
export function catchUpCompositor(): void {
  const socket = waylandSocket();
  // Connecting takes a round trip.
  if (socket && fs.existsSync(socket)) new Wayland(socket).close();
}

/** The index of the active keyboard layout, as far as the bus tells it. What libei has told overrides it. */
export function askActiveLayout(bus: Bus): number | null {
  const ofKde = bus.call<number>(
    { to: ['org.kde.keyboard', '/Layouts'], method: 'org.kde.KeyboardLayouts.getLayout' },
    ANSWER_LIMIT_MS,
  );
  if (ofKde !== null) return ofKde;
  const version = bus.property<string>(
    ['org.gnome.Shell', '/org/gnome/Shell'],
    'org.gnome.Shell.ShellVersion',
    ANSWER_LIMIT_MS,
  );
  return parseInt(version ?? '') >= GNOME_WITH_MODIFIERS ? 0 : null;
}
