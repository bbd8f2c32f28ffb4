import {
  ancestorsOf,
  describeNode,
  isInView,
  isWithin,
  type Element,
  type ElementNode,
} from '../../../desktop/ports/index.js';
import { checkEnabled } from '../../../engine/resolve/element.js';
import { orThrow } from '../../../errors.js';
import { noEffect, onFailure, unsupported, type Driver, type Seen } from '../gesture.js';
import { readQuery, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { confirmChoice } from './combo-choice.js';
import { cancel, open, replaceText, type ComboBox } from './combo-list.js';
import { chooseByKeys } from './drop-down.js';
import { bestOptions, fitsName, isExactName, noSingleOption, optionOf, preferExact, type Name } from './options.js';

/** How long a list that a text may filter gets to show the option by itself. */
const LOADING_LIMIT_MS = 1000;

/** Opens the submenus that hold the option, or else searches the list. */
function* bringOut({ on, element }: ComboBox, option: SelectorSource, name: Name): Driver {
  const [hidden, rival] = bestOptions(name, (yield { on, wants: ['options'] }).options);
  const submenus = (hidden && !rival ? ancestorsOf<ElementNode>(hidden) : []).filter(
    (each) => each.role === 'menu' && each.name && each.key !== element.key && isWithin(each, [element.key]),
  );
  for (const menu of submenus.reverse()) yield* click(readQuery(on.hwnd, { role: 'menu', name: menu.name }, on));
  if (submenus.length === 0 && !(yield { on: option, wants: [] }).element)
    yield { on: option, input: { type: 'search' } };
}

/** Gives the option that was clicked. Null if a page's box opens no list, and holds the name already. */
function* chooseByClick(combo: ComboBox, name: Name): Driver<Element | null> {
  const { on, element, field } = combo;
  const loose = optionOf(on, element, name);
  const until = (seen: Seen): boolean => !!seen.element;
  const hasOpened = yield* open(combo);
  const mayFilter = !!field && !!element.traits?.isInPage && typeof name === 'string';
  let seen = yield { on: loose, until, limitMs: hasOpened && mayFilter ? LOADING_LIMIT_MS : 0 };
  if (!seen.element && !hasOpened && mayFilter && fitsName(name, element.value)) return null;
  if (!seen.element && mayFilter && (hasOpened || !element.value || element.traits?.filtersOptions))
    yield* replaceText(field, name);
  else if (!seen.element && !hasOpened) throw noEffect(`No list has opened for ${describeNode(element)}.`);
  else if (!seen.element && seen.hasOpenMenu) yield* bringOut(combo, loose, name);
  if (!seen.element) seen = yield { on: loose, until };
  if (!seen.element) {
    const { listed, options } = yield { on, wants: ['listed', 'options'] };
    throw noSingleOption(element, name, listed.length > 0 ? listed : options);
  }
  // Of the options in view, the one with the exact name wins anyway.
  const isExact = isInView(seen.element) && isExactName(name, seen.element.name);
  const option = isExact ? loose : yield* preferExact(loose, name);
  return (yield { on: option, input: { type: 'press' } }).element;
}

function* choose(combo: ComboBox, name: Name): Driver {
  const { on, element } = combo;
  const { keyboardOnly } = element.traits ?? {};
  if (keyboardOnly && !(yield* open(combo))) throw noEffect(`A click has not opened ${describeNode(element)}.`);
  const option = yield* keyboardOnly ? chooseByKeys(on, element, name) : chooseByClick(combo, name);
  if (option) yield* confirmChoice(combo, name, option);
}

export function* chooseInComboBox(on: SelectorSource, element: Element, name: Name): Driver {
  const { value, states, traits } = element;
  if (value === undefined && !traits?.keyboardOnly)
    throw unsupported(`The program does not tell what is chosen in ${describeNode(element)}. Click it instead.`);
  const { parts, options, container } = yield {
    on,
    wants: [
      'parts',
      ...(traits?.isInPage && value === '' ? (['container'] as const) : []),
      ...(traits?.keyboardOnly || fitsName(name, value) ? (['options'] as const) : []),
    ],
  };
  const inner = parts.some(({ role }) => role === 'textbox') ? readQuery(on.hwnd, { role: 'textbox' }, on) : undefined;
  const combo = { on, element, parts, textAround: container[0]?.value ?? '', field: states.editable ? on : inner };
  const [match, rival] = bestOptions(name, options);
  // A field can hold an option's text with no option chosen.
  const isChoice = match ? match.name === value || isExactName(name, value) : isExactName(name, value);
  if (isChoice && (!combo.field || match?.states.selected)) return;
  if (rival) throw noSingleOption(element, name, options);
  if (match && states.enabled && !match.states.enabled) {
    const until = (seen: Seen): boolean => bestOptions(name, seen.options).some((each) => each.states.enabled);
    if (!until(yield { on, wants: ['options'], until, limitMs: 'call' })) orThrow(checkEnabled(match));
  }
  yield* onFailure(choose(combo, name), cancel(combo));
}
