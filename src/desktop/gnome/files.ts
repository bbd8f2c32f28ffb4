// The extension's files among the user's own.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Environment } from '../linux/session.js';
import { TOKEN_FILE, UUID, VERSION } from './extension/protocol.js';

export const SHELL_VERSION = '48';
const SOURCE = fileURLToPath(new URL('./extension/', import.meta.url));
const METADATA = 'metadata.json';

function folderOf(env: Environment, variable: string, fallback: string): string {
  const folder = env[variable] ?? '';
  return path.isAbsolute(folder) ? folder : path.join(env.HOME ?? os.homedir(), fallback);
}

export const extensionFolder = (env: Environment): string =>
  path.join(folderOf(env, 'XDG_DATA_HOME', '.local/share'), 'gnome-shell/extensions', UUID);

export const tokenFile = (env: Environment): string =>
  path.join(folderOf(env, 'XDG_STATE_HOME', '.local/state'), TOKEN_FILE);

/** Empty if there is none. */
export function readToken(file: string): string {
  return fs.existsSync(file) ? (/^[\w-]{1,200}$/.exec(fs.readFileSync(file, 'latin1').trim())?.[0] ?? '') : '';
}

/** Tells whether there was one. */
export function forgetToken(): boolean {
  const existed = fs.existsSync(tokenFile(process.env));
  fs.rmSync(tokenFile(process.env), { force: true });
  return existed;
}

/** Removes the extension's own folder. A link in its place is removed, and not followed. Tells whether it was there. */
export function removeExtension(env: Environment): boolean {
  const existed = !!fs.lstatSync(extensionFolder(env), { throwIfNoEntry: false });
  fs.rmSync(extensionFolder(env), { recursive: true, force: true });
  return existed;
}

export function copyExtension(env: Environment): string {
  const folder = extensionFolder(env);
  removeExtension(env);
  fs.mkdirSync(folder, { recursive: true });
  for (const name of fs.readdirSync(SOURCE).filter((each) => each.endsWith('.js')))
    fs.copyFileSync(path.join(SOURCE, name), path.join(folder, name));
  const description =
    'Tells the programs that you approve where the windows are, so that Mousewright can check its input.';
  const metadata = { uuid: UUID, name: 'Mousewright', description, version: VERSION, 'shell-version': [SHELL_VERSION] };
  fs.writeFileSync(path.join(folder, METADATA), JSON.stringify(metadata, null, 2));
  return folder;
}
