import type { Rect } from '../../../contract.js';
import { describeNode, type Element } from '../../../desktop/ports/index.js';
import { clamp, sizeOf } from '../../../geometry.js';
import { checkNumber } from '../../../validate.js';
import { keys, noEffect, unsupported, waitFor, type Driver } from '../gesture.js';
import type { SelectorSource } from '../query.js';
import { click } from './click.js';
import { takeFocus } from './focus.js';

const MAX_ROUNDS = 12;
const MAX_KEYS = 2000;
/** How long a slider gets to follow a key. One that is at its end does not. */
const KEY_LIMIT_MS = 300;

/** Clicks near the value, and goes the rest of the way with the arrow keys. Their step and direction are measured. */
export function* setSlider(on: SelectorSource, element: Element, text: string): Driver {
  const what = describeNode(element);
  const { min = NaN, max = NaN, now = NaN } = element.range ?? {};
  if (!(max > min && Number.isFinite(max - min + now)))
    throw unsupported(`The desktop cannot read the value and the range of ${what}. Click it with a position.`);
  const goal = checkNumber('text', text.trim() === '' ? text : Number(text), min, max);
  const isThere = (value: number): boolean => Math.abs(value - goal) <= 1e-6 * (max - min);
  if (isThere(now)) return;

  const { width, height } = sizeOf((yield { on, input: { type: 'reveal' } }).element!.bounds as Rect);
  const isUpright = height > width;
  const share = clamp((goal - min) / (max - min), 0.05, 0.95);
  const position = {
    x: Math.floor(width * (isUpright ? 0.5 : share)),
    y: Math.floor(height * (isUpright ? 1 - share : 0.5)),
  };
  yield* click(on, { aim: { position, anyPart: true } });
  yield* takeFocus(on, element);

  const arrows = isUpright ? ['Up', 'Down'] : ['Right', 'Left'];
  let value = (yield { on, wants: [] }).element?.range?.now ?? NaN;
  /** Presses the first arrow `count` times, or the second if that is negative, and gives the change for each press. `expectsChange` allows more time for it. */
  function* nudge(count: number, expectsChange: boolean = false): Driver<number> {
    const before = value;
    yield { on, input: keys(Array<string>(Math.min(Math.abs(count), MAX_KEYS)).fill(arrows[Number(count < 0)]!)) };
    // A busy program shows the keys' effect late, and bit by bit.
    for (let last = NaN; last !== value && !isThere(value) && !Number.isNaN(value);) {
      const limitMs = expectsChange && value === before ? undefined : KEY_LIMIT_MS;
      last = value;
      value = (yield* waitFor(on, ({ range }) => range?.now !== last, limitMs))?.range?.now ?? NaN;
      if (Math.abs(count) === 1 && value !== last) break;
    }
    return (value - before) / count;
  }
  const way = Math.sign(goal - value) || 0;
  let step = isThere(value) || !way ? 0 : (yield* nudge(way)) || (yield* nudge(-way));
  // A click can leave a slider between its steps. Its end is on one.
  for (let round = 0, hasGoneHome = false; step && round < MAX_ROUNDS && !isThere(value); round++) {
    const count = Math.round((goal - value) / step);
    if (count !== 0) step = (yield* nudge(count, true)) ? step : 0;
    else if (hasGoneHome) break;
    else [hasGoneHome, value] = [true, (yield { on, input: keys(['Home']), wants: [] }).element?.range?.now ?? NaN];
  }
  if (!isThere(value)) throw noEffect(`The keys have brought ${what} to ${value}, and no nearer to ${goal}.`);
}
