import fs from 'node:fs';
import path from 'node:path';
import { cache, must } from './tools.js';

const prepared = new Map();

/** Installs conda-forge's build of a major version of Node in the cache, and gives the path of its program. */
export function prepareNode(version) {
  const folder = path.join(cache, `node-${version}`);
  const program = path.join(folder, 'bin/node');
  const install = () => must('micromamba', ['create', '-y', '-p', folder, '-c', 'conda-forge', `nodejs=${version}`]);
  if (!prepared.has(version)) prepared.set(version, fs.existsSync(program) ? null : install());
  return Promise.resolve(prepared.get(version)).then(() => program);
}
