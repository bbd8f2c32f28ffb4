import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { badFile } from '../read-file.js';
import { writeAtomically } from '../write-file.js';

const folderOf = (owner: string): string => `${path.parse(owner).name.replace(/[^\p{L}\p{N}_-]+/gu, '-')}-pictures`;

/** Where a picture of a map belongs, from the map's folder. Its content names it, so it never replaces another. */
export const picturePath = (owner: string, png: Uint8Array): string =>
  `${folderOf(owner)}/${createHash('sha256').update(png).digest('hex').slice(0, 12)}.png`;

/** A path like that one under `name`, with a number after it if that name is taken. */
export function freePicturePath(owner: string, name: string): string {
  for (let count = 1; ; count++) {
    const relative = `${folderOf(owner)}/${name}${count > 1 ? `-${count}` : ''}.png`;
    if (!fs.existsSync(path.join(path.dirname(owner), relative))) return relative;
  }
}

export function storePicture(owner: string, png: Uint8Array, relative: string = picturePath(owner, png)): string {
  const file = path.join(path.dirname(owner), relative);
  const folder = path.dirname(file);
  if (!fs.existsSync(folder)) fs.mkdirSync(folder);
  if (!fs.lstatSync(folder).isDirectory())
    throw badFile(folder, 'it is a link or a file, and pictures need a folder there');
  writeAtomically(file, png);
  return relative;
}
