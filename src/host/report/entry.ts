import type { Point, Rect } from '../../contract.js';
import type { Snapshot } from '../../engine/snapshots.js';
import { MIB } from '../../formats/read-file.js';

/** What a report keeps of one action. Points and rects are on the screen, and pictures are data URLs. */
export interface Entry {
  readonly number: number;
  readonly name: string;
  /** The `file:line` that made the call, and those that led there. */
  readonly callers: readonly string[];
  /** A table's region, or the window that is waited for; or `''`. */
  readonly subject: string;
  readonly startMs: number;
  durationMs: number;
  /** `'ok'`, an error's code, or `'unfinished'`. */
  outcome: string;
  message: string;
  target: string;
  keys: string;
  /** What was aimed at and sent, with the time since the action's start. */
  readonly steps: { readonly atMs: number; readonly text: string }[];
  view: (Omit<Snapshot, 'image'> & { readonly picture: string | null }) | null;
  region: Rect | null;
  readonly path: Point[];
  press: Point | null;
  /** The picture that was wanted, and the closest thing to it. */
  comparison: readonly string[];
  /** For a failure: the window's elements. */
  ariaSnapshot: string;
}

export const newEntry = (own: Pick<Entry, 'number' | 'name' | 'callers' | 'subject' | 'startMs'>): Entry => ({
  ...own,
  durationMs: 0,
  outcome: 'unfinished',
  message: '',
  target: '',
  keys: '',
  steps: [],
  view: null,
  region: null,
  path: [],
  press: null,
  comparison: [],
  ariaSnapshot: '',
});

/** Of the actions that went well, and of the failures. */
const KEPT = 50;
const MAX_BYTES = 24 * MIB;

const bytesOf = ({ view, comparison, keys, ariaSnapshot }: Entry): number =>
  (view?.picture?.length ?? 0) + comparison.join().length + keys.length + ariaSnapshot.length;

/** Drops the oldest entries until the rest are few and small enough. Failures go last, and the first of them stays. */
export function trimEntries(entries: Entry[]): void {
  const good = entries.filter(({ outcome }) => outcome === 'ok');
  const failed = entries.filter(({ outcome }) => outcome !== 'ok' && outcome !== 'unfinished').slice(1);
  const drop = (entry: Entry): void => void entries.splice(entries.indexOf(entry), 1);
  while (good.length > KEPT) drop(good.shift()!);
  while (failed.length >= KEPT) drop(failed.shift()!);
  for (const entry of [...good.slice(0, -1), ...failed.slice(0, -1)])
    if (entries.reduce((sum, each) => sum + bytesOf(each), 0) > MAX_BYTES) drop(entry);
}
