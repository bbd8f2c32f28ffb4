// Finds the program that a command names, as the Run dialog would.
import fs from 'node:fs';
import path from 'node:path';
import type { Command, Invocation } from '../ports/index.js';
import { batchArguments, isBatchFile } from './batch.js';
import { advapi32, readText } from './libs/index.js';

/** `HKEY_CURRENT_USER`, then `HKEY_LOCAL_MACHINE`. Both are negative as handles. */
const HIVES = [0x80000001 | 0, 0x80000002 | 0];
const APP_PATHS = 'SOFTWARE\\Microsoft\\Windows\\CurrentVersion\\App Paths';
/** With this flag, a value that has variables in it comes expanded. */
const RRF_RT_REG_SZ = 0x2;

/** The commands of Windows that can end at once and leave their work to another process, each with the window that comes of it. */
const STUBS = new Map<string, Invocation['handsOnTo']>([
  // A Store app's content is a top-level window until its frame has taken it in.
  ['calc', { processName: /^(Calculator(App)?|win32calc)\.exe$/i, className: /^(?!Windows\.UI\.Core\.CoreWindow$)/ }],
  ['control', { className: /^CabinetWClass$/ }],
  ['explorer', { className: /^CabinetWClass$/ }],
  ['msedge', { processName: /^msedge\.exe$/i }],
  ['mspaint', { processName: /^(mspaint|PaintApp)\.exe$/i }],
  ['notepad', { processName: /^notepad\.exe$/i }],
  ['wt', { processName: /^WindowsTerminal\.exe$/i }],
]);

const keyOf = (env: Command['env'], name: string): string =>
  Object.keys(env).find((key) => key.toUpperCase() === name) ?? name;

/** Windows ignores the case of a variable's name. Of names that differ only in case, the last gives the value. */
const mergeVariables = (env: Command['env']): Command['env'] =>
  Object.fromEntries(Object.entries(env).map(([name, value]) => [keyOf(env, name.toUpperCase()), value]));

const listIn = (env: Command['env'], name: string): string[] =>
  (env[keyOf(env, name)] ?? '').replaceAll('"', '').split(';').filter(Boolean);

/** A Store app's alias is a link that cannot be followed. */
function isFile(file: string): boolean {
  try {
    return !fs.lstatSync(file).isDirectory();
  } catch {
    return false;
  }
}

function readAppPath(name: string, value: string | null): string | undefined {
  const key = `${APP_PATHS}\\${/\.exe$/i.test(name) ? name : `${name}.exe`}`;
  const read = (hive: number): string =>
    readText((buffer, capacity) => {
      const bytes = Uint32Array.of(2 * capacity);
      return advapi32.RegGetValueW(hive, key, value, RRF_RT_REG_SZ, null, buffer, bytes) === 0 ? bytes[0]! / 2 : 0;
    }).replace(/"|\0.*/gs, '');
  return HIVES.map(read).find(Boolean);
}

function locate({ file, args, env, cwd = '' }: Command): Invocation {
  const isBare = path.basename(file) === file;
  // The working folder comes last, so that a batch file in it does not stand in for an installed command.
  const folders = [...(isBare ? listIn(env, 'PATH') : []), ''];
  const find = (endings: readonly string[]): string | undefined =>
    folders.flatMap((folder) => endings.map((ending) => path.resolve(cwd, folder, file + ending))).find(isFile);
  // Node finds a program by itself.
  if (!isBatchFile(file) && find(['.com', '.exe', ...(path.extname(file) ? [''] : [])])) return { file, args, env };

  const endings = listIn(env, 'PATHEXT');
  const batch = find(isBatchFile(file) ? [''] : endings.length > 0 ? endings.filter(isBatchFile) : ['.bat', '.cmd']);
  if (batch) {
    const shell = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'cmd.exe');
    return { file: shell, args: batchArguments(batch, args), env, hasQuotedArgs: true };
  }

  const registered = isBare ? readAppPath(file, null) : undefined;
  const ownFolders = registered && readAppPath(file, 'Path');
  const searched = ownFolders ? { [keyOf(env, 'PATH')]: [ownFolders, ...listIn(env, 'PATH')].join(';') } : {};
  return { file: registered ?? file, args, env: { ...env, ...searched } };
}

export const resolveCommand = (command: Command): Invocation => ({
  ...locate({ ...command, env: mergeVariables(command.env) }),
  handsOnTo: STUBS.get(path.parse(command.file).name.toLowerCase()),
});
