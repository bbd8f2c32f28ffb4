import type { Point, Rect } from '../../../contract.js';
import type { Element, ElementNode } from '../../../desktop/ports/index.js';
import { ancestorsOf, describeNode, isInView, isWithin } from '../../../desktop/ports/index.js';
import { checkEnabled } from '../../../engine/resolve/element.js';
import { containsText } from '../../../engine/resolve/names.js';
import { isRefusal, orThrow } from '../../../errors.js';
import { areaOf, centreOf, heightOf, subtract, widthOf } from '../../../geometry.js';
import { show } from '../../../validate.js';
import { keys, noEffect, selectAll, typing, unsupported, type Driver, type Input, type Seen } from '../gesture.js';
import { readQuery, type SelectorSource } from '../query.js';
import { isShownBeside } from './choice-beside.js';
import { click } from './click.js';
import { chooseByKeys, highlight, highlightIn } from './drop-down.js';
import { clickIntoField, takeFocus } from './focus.js';
import { bestOptions, fitsName, isExactName, noSingleOption, preferExact, type Name } from './options.js';

/** How long one way of opening a list gets, where another may follow. */
const OPENING_LIMIT_MS = 500;
/** How long a list that a text may filter gets to show the option by itself. */
const LOADING_LIMIT_MS = 1000;

/** A combo box, as it was before the first press. `field` takes its text, if it has any. */
interface ComboBox {
  readonly on: SelectorSource;
  readonly element: Element;
  /** The text that lies straight in its container. */
  readonly textAround: string;
  readonly field?: SelectorSource;
}

const isOpen = ({ element, hasOpenMenu, listed }: Seen): boolean =>
  hasOpenMenu || !!element?.states.expanded || listed.some(isInView);

const isClosed = ({ hasOpenMenu, element }: Seen): boolean => !hasOpenMenu && !element?.states.expanded;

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
function* open({ on, element, field }: ComboBox): Driver<boolean> {
  const { isInPage, keyboardOnly } = element.traits ?? {};
  const wants = keyboardOnly ? [] : (['listed'] as const);
  const opens = function* (limitMs?: number, input?: Input): Driver<boolean> {
    return isOpen(yield { on, input, wants, until: isOpen, limitMs });
  };
  if (element.states.expanded) return true;
  if (!field || (field !== on && !isInPage)) {
    const seen = yield { on, input: { type: 'reveal' }, wants: ['parts'] };
    const position = pointThatOpens(seen.element!.bounds as Rect, seen.parts);
    yield* click(on, { aim: { position, anyPart: true } });
    return yield* opens();
  }
  yield* clickIntoField(field);
  if (yield* opens(OPENING_LIMIT_MS)) return true;
  if (yield* opens(OPENING_LIMIT_MS, keys(['Alt+Down'], 'window'))) return true;
  // Outside a page, Down takes the next option.
  return !!isInPage && (yield* opens(OPENING_LIMIT_MS, keys(['Down'], 'window')));
}

function* replaceText(field: SelectorSource, text: string): Driver {
  yield* takeFocus(field, (yield { on: field, wants: [] }).element!);
  yield { on: field, input: selectAll() };
  yield { on: field, input: typing(text) };
}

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

/** Gives the option that was clicked. Null if the box has no list, and holds the name already. */
function* chooseByClick(combo: ComboBox, name: Name): Driver<Element | null> {
  const { on, element, field } = combo;
  const inside = readQuery(on.hwnd, { role: 'option', name }, on);
  const loose: SelectorSource = {
    hwnd: on.hwnd,
    load: (action) => inside.load(action).then((own) => ({ ...own, scope: { ...own.scope, listOf: element } })),
  };
  const until = (seen: Seen): boolean => !!seen.element;
  const hasOpened = yield* open(combo);
  const mayFilter = !!field && !!element.traits?.isInPage && typeof name === 'string';
  let seen = yield { on: loose, until, limitMs: hasOpened && mayFilter ? LOADING_LIMIT_MS : 0 };
  if (!seen.element && !hasOpened && field && fitsName(name, element.value)) return null;
  if (!seen.element && mayFilter && (hasOpened || !element.value || element.traits?.filtersOptions))
    yield* replaceText(field, name);
  else if (!seen.element && !hasOpened) throw noEffect(`No list has opened for ${describeNode(element)}.`);
  else if (!seen.element && seen.hasOpenMenu) yield* bringOut(combo, loose, name);
  if (!seen.element) seen = yield { on: loose, until };
  if (!seen.element) {
    const { listed, options } = yield { on, wants: ['listed', 'options'] };
    throw noSingleOption(element, name, listed.length > 0 ? listed : options);
  }
  const option = yield* preferExact(loose, name);
  return (yield { on: option, input: { type: 'press' } }).element;
}

/** Closes the list, which would take the next press, and puts the old choice back. */
function* cleanUp({ on, element, field }: ComboBox): Driver {
  const { value = '', traits } = element;
  const seen = yield { on, wants: ['listed', 'options'] };
  // Some lists commit their highlight however they close.
  if (traits?.keyboardOnly && seen.hasOpenMenu) yield* highlight(on, value, seen);
  const close = function* (now: Seen): Driver<Seen> {
    return isClosed(now) ? now : yield { on, input: keys(['Escape'], 'window'), until: isClosed };
  };
  const hasOtherText = (now: Seen): boolean => !!field && !!now.element && now.element.value !== value;
  if (!hasOtherText(yield* close(seen))) return;
  // Typing opens the list again, and in a search field Escape clears the text.
  yield* replaceText(field!, value);
  if (hasOtherText(yield* close(yield { on, until: (now) => !hasOtherText(now) }))) yield* replaceText(field!, value);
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

function* confirm(combo: ComboBox, name: Name, option: Element): Driver {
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
  const combo = { on, element, textAround: container[0]?.value ?? '', field: states.editable ? on : inner };
  const [match, rival] = bestOptions(name, options);
  // A field can hold an option's text with no option chosen.
  const isChoice = match ? match.name === value || isExactName(name, value) : isExactName(name, value);
  if (isChoice && (!combo.field || match?.states.selected)) return;
  if (rival) throw noSingleOption(element, name, options);
  if (match && states.enabled && !match.states.enabled) {
    const until = (seen: Seen): boolean => bestOptions(name, seen.options).some((each) => each.states.enabled);
    if (!until(yield { on, wants: ['options'], until, limitMs: 'call' })) orThrow(checkEnabled(match));
  }
  try {
    if (traits?.keyboardOnly && !(yield* open(combo)))
      throw noEffect(`A click has not opened ${describeNode(element)}.`);
    const option = yield* traits?.keyboardOnly ? chooseByKeys(on, element, name) : chooseByClick(combo, name);
    if (option) yield* confirm(combo, name, option);
  } catch (error) {
    try {
      yield* cleanUp(combo);
    } catch (other) {
      // A failure to clean up must not hide the first one.
      if (!isRefusal(other)) throw other;
    }
    throw error;
  }
}
