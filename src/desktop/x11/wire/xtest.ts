import type { Point } from '../../../contract.js';
import { INPUT_TAG } from '../../ports/index.js';
import type { Connection } from './connection.js';
import { X } from './protocol.js';

/** Where the tag lies in a FakeInput request. */
export const TAG_OFFSET = 16;

/** Queues one injected event. `detail` is its keycode or button; only a move uses `at`. */
export function fake(x: Connection, type: number, detail: number, at: Point = { x: 0, y: 0 }): void {
  x.tell(X.FakeInput, [type, detail, 0, x.root, INPUT_TAG, at.x, at.y]);
}
