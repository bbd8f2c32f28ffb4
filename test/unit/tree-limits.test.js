// The time that a reading of a window's elements gets.
import t from 'tap';
import { ANSWER_LIMIT_MS, TREE_GRACE_MS } from '../../dist/src/desktop/ports/index.js';
import { treeFor } from '../../dist/src/engine/resolve/element.js';
import { searchContextOf } from '../../dist/src/engine/resolve/search.js';
import { Action } from '../../dist/src/host/action.js';

/** When a reading that begins at `startMs` has to end, in a call that has begun at 0. */
function endOfReading(timeoutMs, startMs, { pressed = false } = {}) {
  let nowMs = 0;
  const desktop = { clock: { now: () => nowMs }, elements: { treeOf: (_, limitMs) => ({ limitMs }) } };
  const action = new Action({ desktop }, 'click', 1);
  action.startTimeout(timeoutMs);
  action.progress.pressed = pressed;
  nowMs = startMs;
  const request = { state: { deadlineMs: timeoutMs }, cutOffMs: action.cutOffMs, isSingleTry: timeoutMs === 0 };
  return startMs + treeFor(searchContextOf(desktop, request), { scope: { hwnd: 1 } }).limitMs + TREE_GRACE_MS;
}

t.test('readings that follow each other share one overrun', async (t) => {
  t.strictSame(
    [0, 1400, 1900, 2400].map((startMs) => endOfReading(1500, startMs)),
    [1900, 2250, 2250, 2250],
  );
});

t.test('one try, and the reading of an effect, are not cut off', async (t) => {
  t.equal(endOfReading(0, 2000), 2000 + ANSWER_LIMIT_MS + TREE_GRACE_MS);
  t.equal(endOfReading(1500, 2400, { pressed: true }), 3300);
});
