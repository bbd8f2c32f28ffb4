// Puts the extension among the user's own, and takes it away. Both leave every other extension as it is.
import { spawnSync } from 'node:child_process';
import { UUID } from './extension/protocol.js';
import { copyExtension, forgetToken, removeExtension } from './files.js';

const SETTING = ['org.gnome.shell', 'enabled-extensions'];

/** The shell's own tool turns on only an extension that was there at the login, so this edits the setting. False if it cannot. */
function setEnabled(isEnabled: boolean): boolean {
  const read = (): string => spawnSync('gsettings', ['get', ...SETTING], { encoding: 'utf8' }).stdout ?? '';
  const [before, own] = [read(), `'${UUID}'`];
  if (!/\[.*\]/s.test(before)) return false;
  if (before.includes(own) === isEnabled) return true;
  const others = (before.match(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g) ?? []).filter((each) => each !== own);
  spawnSync('gsettings', ['set', ...SETTING, `[${[...others, ...(isEnabled ? [own] : [])].join(', ')}]`]);
  return read().includes(own) === isEnabled;
}

export const installExtension = (): { folder: string; uuid: string; enabled: boolean } => ({
  folder: copyExtension(process.env),
  uuid: UUID,
  enabled: setEnabled(true),
});

/** Tells whether it was installed. A running shell stops an extension that is turned off. */
export function uninstallExtension(): boolean {
  setEnabled(false);
  forgetToken();
  return removeExtension(process.env);
}
