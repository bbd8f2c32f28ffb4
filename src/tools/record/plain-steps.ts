// The steps that repeat one gesture as it was made.
import type { Point } from '../../contract.js';
import type { Role } from '../../roles.js';
import type { Gesture, Target } from './gestures.js';
import { gap, type RecordedStep } from './steps.js';

const LOST = gap('an action in a popup, at a place that has no name and no picture of its own');
const [QUICKEST_NOTCH_MS, SLOWEST_NOTCH_MS] = [100, 500];
/** Where in these a press lands is what counts. */
const POSITIONAL: readonly Role[] = ['textbox', 'combobox', 'slider', 'spinbutton'];
/** A row that can be expanded has its arrow in it. */
const ROWS: readonly Role[] = ['cell', 'row', 'treeitem'];

/** Programs scroll further for notches that follow each other closely, so a slow turn keeps its pace. */
function pauseOf({ notches, begunMs, endMs }: Gesture & { type: 'scroll' }): number | undefined {
  const count = Math.abs(notches.x) + Math.abs(notches.y);
  const pauseMs = Math.min(SLOWEST_NOTCH_MS, 10 * Math.round((endMs - begunMs) / (count - 1) / 10));
  return Number.isInteger(count) && count > 1 && notches.x * notches.y === 0 && pauseMs >= QUICKEST_NOTCH_MS
    ? pauseMs
    : undefined;
}

/** From middle to middle will not do within one element, or where the place in an element matters. */
function dragStep(from: Target, to: Target): RecordedStep {
  if (!from.selector || !to.selector) return LOST;
  const isWithinOne = from.element?.key === to.element?.key;
  const placeIn = ({ element, position }: Target): Point | undefined =>
    element && (isWithinOne || POSITIONAL.includes(element.role)) ? position : undefined;
  return { type: 'drag', from: from.selector, to: to.selector, position: placeIn(from), targetPosition: placeIn(to) };
}

function pointerSteps(gesture: Gesture & { type: 'click' | 'drag' | 'scroll' }): RecordedStep[] {
  const [{ selector, element, position } = { selector: null }, end] = gesture.targets;
  if (!selector) return [LOST];
  if (gesture.type === 'drag') return [end ? dragStep(gesture.targets[0]!, end) : LOST];
  if (gesture.type === 'scroll')
    return [
      { type: 'call', call: 'hover', selector },
      { type: 'scroll', notches: gesture.notches, pauseMs: pauseOf(gesture) },
    ];
  if (gesture.isLong) return [gap('a mouse button that was held down for over a second')];
  const { role = 'generic', states } = element ?? {};
  const matters =
    POSITIONAL.includes(role) || role === 'row' || (ROWS.includes(role) && states?.expanded !== undefined);
  return [{ type: 'click', selector, button: gesture.button, clicks: gesture.clicks, ...(matters && { position }) }];
}

export function plainSteps(gesture: Gesture): RecordedStep[] {
  if (gesture.type === 'step') return [gesture.step];
  if (gesture.type === 'text') return [{ type: 'keyboard', call: 'type', text: gesture.text, dialog: gesture.dialog }];
  if (gesture.type === 'keys') return [{ type: 'keyboard', call: 'press', text: gesture.keys, dialog: gesture.dialog }];
  const hold = (call: 'down' | 'up'): RecordedStep[] =>
    gesture.held ? [{ type: 'keyboard', call, text: gesture.held, dialog: undefined }] : [];
  return [...hold('down'), ...pointerSteps(gesture), ...hold('up')];
}
