import { isDeepStrictEqual } from 'node:util';
import { MouseButton } from '../../../contract.js';
import { describeNode, type Element } from '../../../desktop/ports/index.js';
import type { Observation, Wants } from '../../../engine/resolve/observe.js';
import { isRefusal } from '../../../errors.js';
import { noEffect, type Driver, type PointerInput } from '../gesture.js';
import type { SelectorSource } from '../query.js';

/** A program that has come to rest after a click has changed its current tab or item by then. */
const SWITCH_LIMIT_MS = 500;

/** Only the effect of a click tells whether a tab or an item that may be disabled is so. */
function wantsOf({ role, states, traits }: Element): Wants | null {
  if (!traits?.mayBeDisabled) return null;
  return role === 'tab' ? (states.selected ? null : ['siblings']) : states.focused ? null : ['window'];
}

/** A click that works may select another tab than its own, bring up a question, or change anything in the window. */
const summarize = ({ siblings, window, popups }: Observation): unknown => [
  popups,
  siblings.flatMap(({ key, name, states }) => (states.selected ? [key, name] : [])),
  // A list takes the keyboard even at a press on a disabled item.
  window.map(({ name, value, bounds, states }) => [name, value, bounds, { ...states, focused: undefined }]),
];

export function* click(
  on: SelectorSource,
  { call, aim, modifier }: Pick<PointerInput, 'call' | 'aim' | 'modifier'> = {},
): Driver {
  const wantsBefore = !call || call.button === MouseButton.Left ? wantsOf : undefined;
  const { before, element } = yield { on, input: { type: 'press', call, aim, modifier, wantsBefore } };
  if (!before?.element || (element!.role === 'tab' && !before.siblings.some(({ states }) => states.selected))) return;
  const isCurrent = ({ element: now }: Observation): boolean =>
    !now || !!now.states[now.role === 'tab' ? 'selected' : 'focused'];
  try {
    if (isCurrent(yield { on, until: isCurrent, limitMs: SWITCH_LIMIT_MS })) return;
    if (!isDeepStrictEqual(summarize(yield { on, wants: wantsOf(element!) ?? [] }), summarize(before))) return;
  } catch (error) {
    // A window that has closed or become busy has taken the click.
    if (isRefusal(error)) return;
    throw error;
  }
  const outcome =
    element!.role === 'tab' ? 'another tab is still the current one' : 'nothing in its window has changed';
  throw noEffect(`The click landed on ${describeNode(element!)}, and ${outcome}. It may be disabled.`);
}
