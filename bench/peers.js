import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { cache, must, npm, root } from '../test/lab/tools.js';

// Kept out of package.json: they are only measured against.
const PEERS = [
  'ghost-cursor@1.4.2',
  'windmouse@1.0.5',
  'robotjs@0.9.1',
  '@nut-tree-fork/libnut-win32@2.7.5',
  '@crowecawcaw/xa11y@0.15.4',
];
const folder = path.join(cache, 'peers');

export async function installPeers() {
  if (PEERS.every((spec) => fs.existsSync(path.join(folder, 'node_modules', spec.replace(/@[\d.]+$/, ''))))) return;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  // --force, because one of them is for Windows only.
  await npm(['install', '--force', '--ignore-scripts', '--no-audit', ...PEERS], { cwd: folder });
}

export const peer = createRequire(path.join(folder, 'package.json'));

/** robotjs or libnut, without the delays that they add by default. */
export function nativePeer(name) {
  const module = peer(name === 'libnut' ? '@nut-tree-fork/libnut-win32' : name);
  // robotjs tries the display :0 first, which can be the user's own.
  if (process.platform === 'linux') module.setXDisplayName(process.env.DISPLAY);
  module.setMouseDelay(0);
  module.setKeyboardDelay(0);
  return module;
}

/** Builds a commit of this project, to measure against. Gives its short name. */
export async function buildRevision(revision) {
  const name = (await must('git', ['rev-parse', '--short', '--verify', `${revision}^{commit}`], { cwd: root })).trim();
  const cwd = path.join(cache, 'revisions', name);
  if (fs.existsSync(path.join(cwd, 'dist'))) return name;
  fs.mkdirSync(cwd, { recursive: true });
  await must('git', ['archive', '--output', path.join(cwd, 'source.tar'), name], { cwd: root });
  await must('tar', ['xf', 'source.tar'], { cwd });
  await must(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc')], { cwd });
  return name;
}

/** The commit that `--against` names, and a host of its making; or nothing. */
export async function openEarlierHost(options) {
  const name = process.argv.find((word) => word.startsWith('--against='))?.split('=')[1];
  if (!name) return null;
  const { openHost } = await import(pathToFileURL(path.join(cache, 'revisions', name, 'dist/src/index.js')));
  return { name, host: await openHost(options) };
}
