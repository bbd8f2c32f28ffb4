import fs from 'node:fs';
import path from 'node:path';
import { MousewrightError } from '../../../errors.js';
import { DESKTOP_VARIABLE, MARK_FILE } from '../../headless.js';
import type { BlindAddress } from '../../linux/blind.js';
import { sessionBusAddress, type Environment } from '../../linux/session.js';
import type { Address, BackendOptions } from '../../ports/index.js';
import type { EisHandle } from '../eis-connection.js';

const CONSENT_LIMIT_MS = 120_000;

export interface CompositorAddress extends BlindAddress {
  readonly consentLimitMs?: number;
  readonly rememberConsent?: boolean;
  /** The thread that opens the desktop first adds these for the host's others. */
  readonly eis?: EisHandle;
  readonly secret?: string;
}

export const environmentOf = ({ environment }: Address): Environment => ({ ...process.env, ...environment });

/** The folder of the headless desktop that these variables lead to, if they lead to one with that compositor. */
export function headlessFolderOf(name: string, env: Environment): string | null {
  const { XDG_RUNTIME_DIR: folder, [DESKTOP_VARIABLE]: id } = env;
  if (!folder || !id || !sessionBusAddress(env)?.includes(`${folder}/`)) return null;
  const file = path.join(folder, MARK_FILE);
  return fs.existsSync(file) && fs.readFileSync(file, 'utf8') === `${name} ${id}` ? folder : null;
}

const isSessionOf = (desktop: RegExp): boolean =>
  !!process.env.WAYLAND_DISPLAY && desktop.test(process.env.XDG_CURRENT_DESKTOP ?? '');

/** Unless it is named, such a backend is taken only on a headless desktop, where it needs no consent. */
export function detectCompositor(name: string, options: BackendOptions): CompositorAddress | null {
  const { backend, display, timeoutMs = CONSENT_LIMIT_MS, rememberConsent = true } = options;
  if (!backend && (display !== undefined || !headlessFolderOf(name, process.env))) return null;
  if (process.env.WAYLAND_DISPLAY && sessionBusAddress())
    return { name, display: display ?? process.env.DISPLAY, consentLimitMs: timeoutMs, rememberConsent };
  throw new MousewrightError(
    'NO_DESKTOP',
    `The backend '${name}' needs a Wayland session, and WAYLAND_DISPLAY or the session bus is missing.`,
  );
}

export const prospectsOf = (desktop: RegExp, needs: string): string =>
  isSessionOf(desktop)
    ? `should work here, with checks and names in native windows. ${needs}`
    : 'will not work here: this is no Wayland session of that desktop.';
