// Edits that are not saved yet. They are kept in the user's own folder, since the map's may be what cannot be written.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cannotWrite, writeAtomically } from '../../formats/write-file.js';

function draftPath(map: string): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const state = XDG_STATE_HOME || LOCALAPPDATA || path.join(os.homedir(), '.local', 'state');
  const name = createHash('sha256').update(path.resolve(map)).digest('hex').slice(0, 24);
  return path.join(state, 'mousewright', 'drafts', `${name}.json`);
}

export function readDraft(map: string): string | null {
  try {
    return fs.readFileSync(draftPath(map), 'utf8');
  } catch {
    return null;
  }
}

/** Null removes the draft. */
export function writeDraft(map: string, text: string | null): void {
  const file = draftPath(map);
  if (text === null) return void (fs.existsSync(file) && fs.rmSync(file));
  try {
    // A draft can hold pictures of the screen.
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw cannotWrite(file, error);
  }
  writeAtomically(file, text);
}
