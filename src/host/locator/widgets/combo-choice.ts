// Reading back what is chosen in a combo box.
import type { Rect } from '../../../contract.js';
import { describeNode, hasRole, isInView, isWithin, type Element } from '../../../desktop/ports/index.js';
import { containsText } from '../../../engine/resolve/names.js';
import { FIELD_ROLES } from '../../../roles.js';
import { show } from '../../../validate.js';
import { keys, noEffect, type Driver, type Seen } from '../gesture.js';
import { isClosed, open, type ComboBox } from './combo-list.js';
import { highlightIn } from './drop-down.js';
import { fitsName, isExactName, type Name } from './options.js';

/** The choice lies at most this far from the field. */
const BESIDE_PX = 48;

function gapPx(a: Rect, b: Rect): number {
  return Math.max(0, a.left - b.right, b.left - a.right) + Math.max(0, a.top - b.bottom, b.top - a.bottom);
}

/** Many pages leave the field empty. Tells whether the name shows beside the box, and nearer to it than to any other empty field. `before` is the earlier text of the box's container. */
function isShownBeside({ element, window, listed, container }: Seen, name: string, before: string): boolean {
  // A text in line with the box may have no element of its own.
  if (containsText(name, container[0]?.value ?? '') && !containsText(name, before)) return true;
  const inView = window.filter(isInView).filter(({ hwnd }) => hwnd === element?.hwnd);
  const fields = inView.filter(({ role, value }) => FIELD_ROLES.includes(role) && !value);
  const options = listed.map(({ key }) => key);
  return inView.some((text) => {
    if (
      !isExactName(name, text.name || text.value) ||
      FIELD_ROLES.includes(text.role) ||
      hasRole(text, 'option') ||
      isWithin(text, options)
    )
      return false;
    const [nearest] = fields.toSorted((a, b) => gapPx(a.bounds, text.bounds) - gapPx(b.bounds, text.bounds));
    return !!nearest && isWithin(nearest, [element!.key]) && gapPx(nearest.bounds, text.bounds) <= BESIDE_PX;
  });
}

/** Where the closed box does not tell its choice, the open list does, by its highlight. */
function* readChoiceInList(combo: ComboBox): Driver<string | undefined> {
  const { on } = combo;
  yield { on, until: isClosed };
  yield* open({ ...combo, element: { ...combo.element, states: { ...combo.element.states, expanded: false } } });
  const seen = yield { on, wants: ['listed'], until: (each) => !!highlightIn(each) };
  yield { on, input: keys(['Escape'], 'window'), until: isClosed };
  return highlightIn(seen)?.name;
}

export function* confirmChoice(combo: ComboBox, name: Name, option: Element): Driver {
  const { on, element: before } = combo;
  const chosen = option.name || (option.content ?? '');
  const isInPage = !!before.traits?.isInPage && !before.traits.keyboardOnly;
  // A page may show more than the option's name, such as an arrow, or less.
  const isLike = (value: string): boolean =>
    isInPage && value !== '' && value !== before.value && (containsText(chosen, value) || containsText(value, chosen));
  const fits = (value: string): boolean => (isExactName(name, chosen) ? isExactName : fitsName)(name, value);
  const holds = (seen: Seen): boolean => {
    const value = seen.element?.value;
    return (
      value !== undefined &&
      (fits(value) || isLike(value)) &&
      !(isInPage && seen.element!.states.expanded && before.states.editable)
    );
  };
  const mayBeBeside = isInPage && !before.value;
  const until = (seen: Seen): boolean => holds(seen) || (mayBeBeside && isShownBeside(seen, chosen, combo.textAround));
  const isUntold = (seen: Seen): boolean =>
    !!before.traits?.keyboardOnly && !!seen.element && seen.element.value === undefined;
  const seen = yield {
    on,
    wants: mayBeBeside ? ['window', 'listed', 'container'] : [],
    until: (each) => until(each) || isUntold(each),
  };
  const value = isUntold(seen) ? yield* readChoiceInList(combo) : seen.element?.value;
  if (until(seen) || (isUntold(seen) && value === chosen)) return;
  const outcome = seen.element ? `shows ${show(value)}` : 'went away before it could be read';
  throw noEffect(`The option was chosen, and ${describeNode(before)} ${outcome}.`);
}
