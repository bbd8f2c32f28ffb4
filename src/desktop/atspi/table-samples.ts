// A container with very many children is asked what lies at a few points.
import type { Ref } from '../linux/bus.js';
import { CALLS, isObject, keyOf, type Extents } from './protocol.js';
import type { Reader } from './reader.js';
import { hasPlace } from './toolkits/toolkit.js';

/** The children of a container that lie at some points spread over `area`, which is in the toolkit's pixels. */
export function sampleChildren(reader: Reader, container: Ref, [x, y, width, height]: Extents): Ref[] {
  const points = [0.5, 0.3, 0.7, 0.15, 0.85].flatMap((down) =>
    [0.1, 0.5].map((across) => ({ x: x + across * width, y: y + down * height })),
  );
  const found = reader.callAll<Ref>(points.map((at) => CALLS.atPoint(container, at))).filter(isObject);
  return [...new Map(found.map((ref) => [keyOf(ref), ref])).values()].filter((ref) => keyOf(ref) !== keyOf(container));
}

/** One cell that is in view. */
export function findCellInView(reader: Reader, table: Ref): { row: number; column: number; extents: Extents } | null {
  const area = reader.one(table, 'onScreen');
  for (const ref of hasPlace(area) ? sampleChildren(reader, table, area) : []) {
    const { index, onScreen } = reader.ask([ref], 'index', 'onScreen')[0]!;
    const [row, column] = reader.callAll<number>([CALLS.rowOf(table, index ?? -1), CALLS.columnOf(table, index ?? -1)]);
    if (hasPlace(onScreen) && (row ?? -1) >= 0)
      return { row: row!, column: Math.max(0, column ?? 0), extents: onScreen };
  }
  return null;
}
