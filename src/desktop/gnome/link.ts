// Gets the user's approval from the extension, and puts requests to it.
import fs from 'node:fs';
import { MousewrightError } from '../../errors.js';
import { systemClock } from '../clock.js';
import type { Bus, Ref } from '../linux/bus.js';
import { ANSWER_LIMIT_MS, inputBlocked } from '../ports/index.js';
import type { Ask } from '../wayland/compositor/protocol.js';
import { INTERFACE, OBJECT_PATH, VERSION, type Opening, type Reply, type ShellRequests } from './extension/protocol.js';
import { extensionFolder, SHELL_VERSION } from './files.js';

export const SHELL = 'org.gnome.Shell';
const EXTENSION: Ref = [SHELL, OBJECT_PATH];
const POLL_MS = 50;
const INSTALL = 'Run "mousewright install-gnome-extension", and log in again';

const locked = (): MousewrightError => inputBlocked('the screen is locked. Unlock it');
const noDesktop = (message: string): MousewrightError => new MousewrightError('NO_DESKTOP', message);

/** The shell disables its extensions while the screen is locked. */
function whySilent(bus: Bus): MousewrightError {
  if (!bus.ownerOf(SHELL)) return noDesktop('GNOME Shell is not on the session bus.');
  if (bus.call({ to: [SHELL, '/org/gnome/ScreenSaver'], method: 'org.gnome.ScreenSaver.GetActive' }, ANSWER_LIMIT_MS))
    return locked();
  const version = bus.property<string>([SHELL, '/org/gnome/Shell'], `${SHELL}.ShellVersion`, ANSWER_LIMIT_MS);
  if (version && version.split('.')[0] !== SHELL_VERSION)
    return noDesktop(
      `Mousewright's extension is for GNOME ${SHELL_VERSION}, and this is ${version}. Use the backend 'portal'.`,
    );
  return noDesktop(
    fs.existsSync(extensionFolder(process.env))
      ? "Mousewright's extension of GNOME Shell is installed, and not running. Log in again, and turn it on in the program Extensions."
      : `Mousewright's extension of GNOME Shell is missing. ${INSTALL}.`,
  );
}

/** Gives the secret that the extension answers to. Unless the token is good, the shell asks the user. */
export async function openExtension(
  bus: Bus,
  token: string,
  { mayRemember = false, limitMs = ANSWER_LIMIT_MS },
): Promise<string> {
  for (const endMs = systemClock.now() + limitMs; systemClock.now() <= endMs; await systemClock.delay(POLL_MS)) {
    const text = bus.call<string>(
      { to: EXTENSION, method: `${INTERFACE}.Open`, args: [token, mayRemember] },
      ANSWER_LIMIT_MS,
    );
    if (text === null) throw whySilent(bus);
    const { version, state, secret } = JSON.parse(text) as Opening;
    if (version !== VERSION)
      throw noDesktop(
        `GNOME Shell runs version ${version} of Mousewright's extension, and this host needs ${VERSION}. ${INSTALL}.`,
      );
    if (state === 'locked') throw locked();
    if (state === 'refused') throw inputBlocked("access to the windows was refused in GNOME Shell's dialog");
    if (secret) return secret;
  }
  throw inputBlocked(`GNOME Shell's dialog got no answer in ${limitMs} ms. Answer it, or raise timeoutMs`);
}

export const askExtension = (bus: Bus, secret: string): Ask<ShellRequests> =>
  ((type: string, request: object): unknown => {
    const args = [secret, JSON.stringify({ ...request, type })];
    const text = bus.call<string>({ to: EXTENSION, method: `${INTERFACE}.Ask`, args }, ANSWER_LIMIT_MS);
    if (text === null)
      throw inputBlocked(
        "Mousewright's extension of GNOME Shell does not answer. The screen is locked, or the extension was turned off",
      );
    const reply = JSON.parse(text) as Reply;
    if ('error' in reply)
      throw new MousewrightError('SYSTEM_ERROR', `Mousewright's extension of GNOME Shell has failed: ${reply.error}`);
    if (!('refusal' in reply)) return reply.value;
    throw reply.refusal === 'locked'
      ? locked()
      : inputBlocked('the user has stopped Mousewright in the top bar. Open a new host');
  }) as Ask<ShellRequests>;
