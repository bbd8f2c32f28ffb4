import fs from 'node:fs';
import path from 'node:path';
import { cache, npm, root } from '../lab/tools.js';

/** Fetches Slint into the cache, and gives the launch of a form whose Save writes `file`. */
export async function prepareSlintForm(file) {
  const folder = path.join(cache, 'slint');
  const slint = path.join(folder, 'node_modules/slint-ui');
  if (!fs.existsSync(slint)) await npm(['install', '--ignore-scripts', '--prefix', folder, 'slint-ui@1.16.1']);
  const args = [path.join(root, 'test/programs/form-slint.cjs'), slint, file];
  return [process.execPath, { args, env: { SLINT_BACKEND: 'winit-software' } }];
}
