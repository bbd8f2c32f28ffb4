import { describeNode, type Element } from '../../desktop/ports/index.js';
import { MousewrightError } from '../../errors.js';
import { clamp, heightOf, widthOf } from '../../geometry.js';
import { checkNumber } from '../../validate.js';
import { clickStep } from './click.js';
import { focusStep } from './focus.js';
import { acquireInView } from './scroll.js';
import { noEffect, type Steps } from './steps.js';

const MAX_ROUNDS = 12;
const MAX_KEYS = 2000;
/** How long a slider gets to follow a key. */
const LAG_MS = 300;

/** Clicks near the value, and goes the rest of the way with the arrow keys. Their step and direction are measured. */
export async function setSlider(steps: Steps, element: Element, text: string): Promise<void> {
  const what = describeNode(element);
  if (!element.range)
    throw new MousewrightError(
      'UNSUPPORTED',
      `The desktop cannot read the value of ${what}. Click it with a position.`,
    );
  const { min, max } = element.range;
  const goal = checkNumber('text', text.trim() === '' ? text : Number(text), min, max);
  const isThere = (value: number): boolean => Math.abs(value - goal) <= 1e-6 * (max - min);
  if (isThere(element.range.now)) return;

  const { rect } = (await steps.attempt(() => acquireInView(steps, null))).located.match;
  const isUpright = heightOf(rect) > widthOf(rect);
  const share = clamp((goal - min) / (max - min), 0.05, 0.95);
  const position = {
    x: Math.floor(widthOf(rect) * (isUpright ? 0.5 : share)),
    y: Math.floor(heightOf(rect) * (isUpright ? 1 - share : 0.5)),
  };
  await clickStep(steps, { position, anyPart: true });
  await focusStep(steps, element);

  const keys = isUpright ? ['Up', 'Down'] : ['Right', 'Left'];
  let value = (await steps.reread(element))?.range?.now ?? NaN;
  /** Presses the first key `count` times, or the second if that is negative, and gives the change for each press. */
  async function nudge(count: number): Promise<number> {
    const before = value;
    await steps.keys(element, ...Array<string>(Math.min(Math.abs(count), MAX_KEYS)).fill(keys[Number(count < 0)]!));
    value = (await steps.waitUntil(element, ({ range }) => range?.now !== before, LAG_MS))?.range?.now ?? NaN;
    return (value - before) / count;
  }
  let step = isThere(value) ? 0 : (await nudge(Math.sign(goal - value))) || (await nudge(Math.sign(value - goal)));
  // A click can leave a slider between its steps. Its end is on one.
  for (let round = 0, hasGoneHome = false; step && round < MAX_ROUNDS && !isThere(value); round++) {
    const count = Math.round((goal - value) / step);
    if (count !== 0) step = (await nudge(count)) ? step : 0;
    else if (hasGoneHome) break;
    else {
      hasGoneHome = true;
      await steps.keys(element, 'Home');
      value = (await steps.reread(element))?.range?.now ?? NaN;
    }
  }
  if (!isThere(value)) throw noEffect(`The keys have brought ${what} to ${value}, and no nearer to ${goal}.`);
}
