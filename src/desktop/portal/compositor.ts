// Facts that only the compositor tells, and the portal does not.
import fs from 'node:fs';
import type { Bus } from '../linux/bus.js';
import { waylandSocket } from '../linux/session.js';
import { Wayland } from '../wayland/wire.js';
import { ANSWER_LIMIT_MS } from '../ports/index.js';

/** Waits until the compositor has read what programs have asked of it. A busy one can get to the portal's input first. */
export function catchUpCompositor(): void {
  const socket = waylandSocket();
  // Connecting takes a round trip.
  if (socket && fs.existsSync(socket)) new Wayland(socket).close();
}

/** The index of the active keyboard layout. Only KDE tells it: libei's own report misses a switch of layouts on GNOME. */
export const askActiveLayout = (bus: Bus): number | null =>
  bus.call<number>(
    { to: ['org.kde.keyboard', '/Layouts'], method: 'org.kde.KeyboardLayouts.getLayout' },
    ANSWER_LIMIT_MS,
  );
