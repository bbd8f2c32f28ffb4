// Qt leaves its context menus out of the tree. It numbers its objects in the order of their making, so a menu can be found by counting.
import type { Ref } from '../../linux/bus.js';
import { fitsOnScreen, scaleExtents, type Pane } from '../anchors.js';
import type { TreeNode } from '../node.js';
import { CALLS, isObject, keyOf, KIND, STATE } from '../protocol.js';
import type { Reader } from '../reader.js';
import type { Box, Scene } from './toolkit.js';

const FIRST_NUMBER = 2 ** 31;
const BATCH = 500;
/** Objects that are gone leave gaps. Beyond the highest number that is known, this many batches without an object are the end. */
const EMPTY_BATCHES = 3;
/** A program with a huge table has numbered all its cells that were ever read. */
const MOST_OBJECTS = 50_000;
/** How far apart the points lie at which a menu is asked for its item, and how wide its border can be. */
const [STEP_PX, BORDER_PX] = [3, 12];

const numberOf = ([, path]: Ref): number => Number(path.slice(path.lastIndexOf('/') + 1)) || 0;

/** The menu that a popup shows. `known` holds some of the program's objects. */
export function findContextMenu(reader: Reader, known: readonly Ref[], pane: Pane): Ref | null {
  const [connection, path] = known[0]!;
  const folder = path.slice(0, path.lastIndexOf('/'));
  let last = known.reduce((most, ref) => Math.max(most, numberOf(ref)), FIRST_NUMBER);
  const end = (): number => Math.min(last + EMPTY_BATCHES * BATCH, FIRST_NUMBER + MOST_OBJECTS);
  for (let start = FIRST_NUMBER; start < end(); start += BATCH) {
    const refs = Array.from({ length: BATCH }, (_, i): Ref => [connection, `${folder}/${start + i}`]);
    const kinds = reader.ask(refs, 'kind').map(({ kind }) => kind);
    if (kinds.some((kind) => kind !== null)) last = Math.max(last, start + BATCH);
    const menu = refs.find(
      (ref, i) =>
        kinds[i] === KIND.popupMenu && reader.has(ref, STATE.showing) && fitsOnScreen(reader, ref, pane).length > 0,
    );
    if (menu) return menu;
  }
  return null;
}

export const isInContextMenu = ({ parent }: Pick<TreeNode, 'parent'>): boolean =>
  parent?.kind === KIND.popupMenu && parent.parent === null;

/** The key of the item at each step down a menu, by the reader's moment. */
const columns = new WeakMap<Reader, (string | null)[]>();

/** An action that is in several menus is one object, with the extents that it has in the first. So the menu is asked what lies where. */
export function placeInContextMenu({ reader, anchor }: Scene, { key, parent }: TreeNode): Box | null {
  const [x, y, width, height] = reader.one(parent!.ref, 'onScreen') ?? [0, 0, 0, 0];
  if (!columns.has(reader)) {
    const points = Array.from({ length: Math.ceil(height / STEP_PX) }, (_, i) => ({
      x: x + BORDER_PX,
      y: y + i * STEP_PX,
    }));
    const found = reader.callAll<Ref>(points.map((at) => CALLS.atPoint(parent!.ref, at)));
    columns.set(
      reader,
      found.map((ref) => (isObject(ref) ? keyOf(ref) : null)),
    );
  }
  const keys = columns.get(reader)!;
  const [first, last] = [keys.indexOf(key), keys.lastIndexOf(key)];
  if (first < 0) return null;
  // A menu that is higher than the screen has several columns, and only the first is known.
  const right = reader.call<Ref>(CALLS.atPoint(parent!.ref, { x: x + width - BORDER_PX, y: y + first * STEP_PX }));
  const across = isObject(right) && keyOf(right) === key ? width - 2 * BORDER_PX : 1;
  return { rect: scaleExtents(anchor, [x + BORDER_PX, y + first * STEP_PX, across, (last - first) * STEP_PX + 1]) };
}
