import fs from 'node:fs';
import path from 'node:path';
import { sessionBusAddress } from '../linux/session.js';
import type { Backend } from '../ports/index.js';
import type { PortalAddress } from '../wayland/remote-desktop/session.js';
import { readToken, writeToken } from '../wayland/remote-desktop/token-file.js';

const CONSENT_LIMIT_MS = 120_000;

function whatIsMissing(): string | null {
  const folders = (process.env.XDG_DATA_DIRS ?? '/usr/local/share:/usr/share').split(':');
  const installed = folders.some((folder) =>
    fs.existsSync(path.join(folder, 'dbus-1/services/org.freedesktop.portal.Desktop.service')),
  );
  if (!sessionBusAddress()) return 'there is no session bus';
  if (!installed) return 'xdg-desktop-portal is not installed';
  return /gnome|kde/i.test(process.env.XDG_CURRENT_DESKTOP ?? '') ? null : 'the session is of another desktop';
}

/** Tells whether a consent was remembered. */
export async function forgetPortalConsent(): Promise<boolean> {
  const token = readToken();
  writeToken(null);
  if (token !== null) (await import('../wayland/remote-desktop/consent.js')).revokeToken(token);
  return token !== null;
}

export const portal: Backend<PortalAddress> = {
  detect: ({ backend, timeoutMs = CONSENT_LIMIT_MS, rememberConsent = true }) =>
    backend ? { name: 'portal', consentLimitMs: timeoutMs, rememberConsent } : null,
  prospects() {
    const missing = whatIsMissing();
    const needs = 'It needs the RemoteDesktop portal of GNOME or KDE, and your consent.';
    return missing ? `will not work here: ${missing}. ${needs}` : `should work here. ${needs}`;
  },
  open: async (address) => (await import('./index.js')).openPortalDesktop(address),
};
