import type { Bus } from '../linux/bus.js';
import { ANSWER_LIMIT_MS, type ClipboardPort, type Desktop } from '../ports/index.js';
import { headlessFolderOf, type CompositorAddress } from '../wayland/compositor/address.js';
import { openCompositorDesktop, type OpenCompositor } from '../wayland/compositor/desktop.js';
import type { Ask, Requests } from '../wayland/compositor/protocol.js';
import { captureInShell } from './capture.js';
import type { ShellRequests } from './extension/protocol.js';
import { readToken, tokenFile } from './files.js';
import { askExtension, openExtension, SHELL } from './link.js';

const MUTTER = 'org.gnome.Mutter.RemoteDesktop';

function connectToEis(bus: Bus): number | null {
  const path = bus.call<string>(
    { to: [MUTTER, '/org/gnome/Mutter/RemoteDesktop'], method: `${MUTTER}.CreateSession` },
    ANSWER_LIMIT_MS,
  );
  if (!path || !bus.call({ to: [MUTTER, path], method: `${MUTTER}.Session.Start` }, ANSWER_LIMIT_MS)) return null;
  return bus.call<number>(
    { to: [MUTTER, path], method: `${MUTTER}.Session.ConnectToEIS`, args: [{}] },
    ANSWER_LIMIT_MS,
  );
}

const createClipboard = (ask: Ask<ShellRequests>): ClipboardPort => ({
  read: () => ask('readClipboard', {}),
  write: (text) => void ask('writeClipboard', { text }),
  watch() {
    const before = ask('countCopies', {});
    return { hasChanged: () => ask('countCopies', {}) !== before, stop() {} };
  },
});

const openGnome: OpenCompositor = async ({ bus, address, env }) => {
  const { rememberConsent = false, consentLimitMs } = address;
  const folder = headlessFolderOf('gnome', env);
  const token = folder || rememberConsent ? readToken(tokenFile(folder ? { XDG_STATE_HOME: folder } : env)) : '';
  const secret =
    address.secret ?? (await openExtension(bus, token, { mayRemember: rememberConsent, limitMs: consentLimitMs }));
  const ask = askExtension(bus, secret);
  return {
    ask: ask as unknown as Ask<Requests>,
    secret,
    busName: SHELL,
    clipboard: createClipboard(ask),
    notes: [],
    capture: (...args) => captureInShell(ask, ...args),
    activeLayout: () => ask('activeLayout', {}),
    waitForKeys: () => void ask('waitForKeys', {}),
    connectToEis: () => connectToEis(bus),
    reloadLayout: () => void ask('reloadLayout', {}),
  };
};

export const openGnomeDesktop = (address: CompositorAddress): Promise<Desktop> =>
  openCompositorDesktop(address, openGnome);
