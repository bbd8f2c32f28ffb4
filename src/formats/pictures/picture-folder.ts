import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { badFile } from '../read-file.js';
import { writeAtomically } from '../write-file.js';

/** Where a picture of a map or script belongs, from that file's folder. Its content names it, so it never replaces another. */
export function picturePath(owner: string, png: Uint8Array): string {
  const folder = `${path.parse(owner).name.replace(/[^\p{L}\p{N}_-]+/gu, '-')}-pictures`;
  return `${folder}/${createHash('sha256').update(png).digest('hex').slice(0, 12)}.png`;
}

export function storePicture(owner: string, png: Uint8Array): string {
  const relative = picturePath(owner, png);
  const file = path.join(path.dirname(owner), relative);
  const folder = path.dirname(file);
  if (!fs.existsSync(folder)) fs.mkdirSync(folder);
  if (!fs.lstatSync(folder).isDirectory())
    throw badFile(folder, 'it is a link or a file, and pictures need a folder there');
  writeAtomically(file, png);
  return relative;
}
