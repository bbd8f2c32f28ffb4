// Opening and closing the list of a combo box.
import type { Point, Rect } from '../../../contract.js';
import { isInView, type Element } from '../../../desktop/ports/index.js';
import { areaOf, centreOf, heightOf, subtract, widthOf } from '../../../geometry.js';
import { show } from '../../../validate.js';
import { keys, selectAll, typing, type Driver, type Input, type Seen } from '../gesture.js';
import type { SelectorSource } from '../query.js';
import { click } from './click.js';
import { highlight } from './drop-down.js';
import { clickIntoField, takeFocus } from './focus.js';

/** How long one way of opening a list gets, where another may follow. */
const OPENING_LIMIT_MS = 500;

/** A combo box, as it was before the first press. `field` takes its text, if it has any. */
export interface ComboBox {
  readonly on: SelectorSource;
  readonly element: Element;
  /** The text that lies straight in its container. */
  readonly textAround: string;
  readonly field?: SelectorSource;
  readonly parts: readonly Element[];
}

const isOpen = ({ element, hasOpenMenu, listed }: Seen): boolean =>
  hasOpenMenu || !!element?.states.expanded || listed.some(isInView);

export const isClosed = ({ hasOpenMenu, element }: Seen): boolean => !hasOpenMenu && !element?.states.expanded;

/** The middle of the largest part of the box that is neither its field nor a small button, such as one that clears it. */
function pointThatOpens(box: Rect, parts: readonly Element[]): Point {
  const fields = parts.filter(({ role }) => role === 'textbox');
  const buttons = parts.filter(({ bounds }) => widthOf(bounds as Rect) < widthOf(box) / 2);
  const free = (fields.length > 0 ? fields : buttons)
    .map(({ bounds }) => ({ ...(bounds as Rect), top: box.top, bottom: box.bottom }))
    .reduce((rest, taken) => rest.flatMap((each) => subtract(each, taken)), [box]);
  const { x } = centreOf(free.sort((a, b) => areaOf(b) - areaOf(a))[0] ?? box);
  return { x: x - box.left, y: heightOf(box) >> 1 };
}

/** Tries each way that changes no text, until the list is seen. Tells whether it is. */
export function* open({ on, element, field, parts }: ComboBox): Driver<boolean> {
  const { isInPage, keyboardOnly } = element.traits ?? {};
  // Only a page's own list can be open with no window and no state to show for it.
  const wants = isInPage && !keyboardOnly ? (['listed'] as const) : [];
  const opens = function* (limitMs?: number, input?: Input): Driver<boolean> {
    return isOpen(yield { on, input, wants, until: isOpen, limitMs });
  };
  if (element.states.expanded) return true;
  if (!field || (field !== on && !isInPage)) {
    const seen = isInView(element) ? { element, parts } : yield { on, input: { type: 'reveal' }, wants: ['parts'] };
    const position = pointThatOpens(seen.element!.bounds as Rect, seen.parts);
    yield* click(on, { aim: { position, anyPart: true } });
    return (yield* opens(OPENING_LIMIT_MS)) || isOpen(yield { on, wants: ['listed'], until: isOpen });
  }
  yield* clickIntoField(field);
  if (yield* opens(OPENING_LIMIT_MS)) return true;
  if (yield* opens(OPENING_LIMIT_MS, keys(['Alt+Down'], 'window'))) return true;
  // Outside a page, Down takes the next option.
  return !!isInPage && (yield* opens(OPENING_LIMIT_MS, keys(['Down'], 'window')));
}

export function* replaceText(field: SelectorSource, text: string): Driver {
  yield* takeFocus(field, (yield { on: field, wants: [] }).element!);
  yield { on: field, input: selectAll() };
  yield { on: field, input: typing(text) };
}

/** Closes the list, which would take the next press, and puts the old choice back. Tells if another one stays. */
export function* cancel({ on, element, field }: ComboBox): Driver<string | void> {
  const { value = '', traits } = element;
  const seen = yield { on, wants: ['listed', 'options'] };
  // Some lists commit their highlight however they close.
  if (traits?.keyboardOnly && seen.hasOpenMenu) yield* highlight(on, value, seen);
  const close = function* (now: Seen): Driver<Seen> {
    return isClosed(now) ? now : yield { on, input: keys(['Escape'], 'window'), until: isClosed };
  };
  const hasOtherText = (now: Seen): boolean => !!field && !!now.element && now.element.value !== value;
  const closed = yield* close(seen);
  const left = closed.element?.value;
  if (traits?.keyboardOnly && seen.hasOpenMenu && !field && left && left !== value)
    return `Its list has closed with ${show(left)} chosen, since no key leads back to ${show(value)}.`;
  if (!hasOtherText(closed)) return;
  // Typing opens the list again, and in a search field Escape clears the text.
  yield* replaceText(field!, value);
  if (hasOtherText(yield* close(yield { on, until: (now) => !hasOtherText(now) }))) yield* replaceText(field!, value);
}
