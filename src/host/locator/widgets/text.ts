import { describeNode, inputBlocked, type Element } from '../../../desktop/ports/index.js';
import { KEYS_CHECKED_SINGLY } from '../../../engine/playback/key-guard.js';
import { MousewrightError } from '../../../errors.js';
import { FIELD_ROLES } from '../../../roles.js';
import { show } from '../../../validate.js';
import {
  find,
  keys,
  noEffect,
  selectAll,
  typing,
  typingInto,
  unsupported,
  waitFor,
  wrongTarget,
  type Driver,
} from '../gesture.js';
import { readQuery, type SelectorSource } from '../query.js';
import { fillCell, isInCell, SELECT_ALL_IN_CELL } from './cell-editor.js';
import { click } from './click.js';
import { fillDate, fillSections, hasSections } from './date.js';
import { takeFocus } from './focus.js';
import { setSlider } from './slider.js';

/** Programs look for completions up to 100 ms after a key, and nothing tells that they will. */
const COMPLETION_LIMIT_MS = 150;
/** A completion that is still there so long after Delete has been added anew. */
const DELETION_LIMIT_MS = 500;
const MOST_COMPLETIONS = 3;

/** Text that a key would turn into something else: Enter in a line can send a form, and Tab can move the focus. */
function findUntypable({ states, traits }: Element, text: string): string | null {
  if (/[\r\n]/.test(text) && !states.multiline && !traits?.takesLineFeed) return 'a line break';
  if (text.includes('\t') && !traits?.takesTab) return 'a tab';
  return /[^\P{Cc}\r\n\t]/u.test(text) ? 'a control character' : null;
}

function holds({ value, length, range, states }: Element, text: string): boolean {
  // Where not even a password's length is told, only the focus shows that the field has got the keys.
  if (states.password && length === undefined) return states.focused === true;
  // Toolkits count a password's length in characters or in UTF-16 units.
  if (states.password) return length === text.length || length === [...text].length;
  // An editable element of a page keeps a space that would not show as one that does not break.
  const plain = (own: string): string => own.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  return (
    (value !== undefined && plain(value) === plain(text)) ||
    (text.trim() !== '' && range?.now === Number(text) && !!value)
  );
}

/** Whether a spin button shows a new text, and has kept both the focus and its old number. */
const isUncommitted = (before: Element, { range, value, states }: Element): boolean =>
  !!range &&
  !!states.focused &&
  !!value &&
  value !== before.value &&
  range.now === before.range?.now &&
  parseFloat(value) !== range.now;

const isCompleted = ({ value = '' }: Element, text: string): boolean =>
  value.length > text.length && value.startsWith(text);

/** An inline completion comes a moment after the last key, and is selected. A busy program can add it again for an earlier key. */
function* removeCompletion(on: SelectorSource, text: string): Driver<Element | null> {
  for (let round = 0; ; round++) {
    let now = yield* waitFor(on, (each) => holds(each, text) || isCompleted(each, text));
    if (now && holds(now, text) && !now.states.password)
      now = yield* waitFor(on, (each) => !holds(each, text), COMPLETION_LIMIT_MS);
    if (!now || holds(now, text) || !isCompleted(now, text) || round === MOST_COMPLETIONS) return now;
    yield { on, input: keys(['Delete']) };
    yield* waitFor(on, (each) => !isCompleted(each, text), DELETION_LIMIT_MS);
  }
}

/** A spin button takes its text, or corrects it, when the focus leaves. What follows its number is a unit, and no completion. */
function* commitNumber(on: SelectorSource, before: Element, text: string): Driver<Element | null> {
  if ((yield { on, wants: ['focus'] }).hasFocus) yield { on, input: keys(['Tab']) };
  return yield* waitFor(on, (each) => holds(each, text) && !isUncommitted(before, each));
}

function* fillField(on: SelectorSource, element: Element, text: string): Driver {
  const what = describeNode(element);
  if (element.states.editable === false) throw inputBlocked(`${what} is read-only`);
  if (element.date) return yield* fillDate(on, element, text);
  if (hasSections(element)) return yield* fillSections(on, element, text);
  if (element.value === undefined && !element.states.password)
    throw unsupported(`The desktop cannot read what ${what} holds. Click it, and type.`);
  const untypable = findUntypable(element, text);
  if (untypable) throw wrongTarget(`The text has ${untypable}, which cannot be typed into ${what}.`);
  if (element.traits?.opensEditor) return yield* fillCell(on, element, text);
  yield* takeFocus(on, element);
  yield { on, input: isInCell(element) ? SELECT_ALL_IN_CELL : selectAll() };
  yield { on, input: typingInto(element, text) };
  const now = yield* element.role === 'spinbutton' ? commitNumber(on, element, text) : removeCompletion(on, text);

  if (!now) throw noEffect(`The text was typed, and ${what} went away before it could be read.`);
  if (isUncommitted(element, now))
    throw noEffect(
      `The Tab key does not lead out of ${what}, so its value is still ${now.range!.now}. Press Enter in it.`,
    );
  if (holds(now, text)) return;
  if (now.states.password)
    throw noEffect(
      `The text was typed, and ${what} ${now.length === undefined ? 'has lost the focus' : 'holds a password of another length'}.`,
    );
  const missing = text.length - (now.value?.length ?? 0);
  if (text.length > KEYS_CHECKED_SINGLY && missing > 0 && now.states.focused === false)
    throw new MousewrightError(
      'FOCUS_REFUSED',
      `The focus has left ${what}, and up to ${missing} character(s) may have gone elsewhere.`,
    );
  throw noEffect(`The text was typed, and ${what} holds ${show(now.value)} instead of ${show(text)}.`);
}

export function* fill(on: SelectorSource, text: string): Driver {
  const element = yield* find(on, 'be filled');
  const what = describeNode(element);
  if (element.role === 'slider') return yield* setSlider(on, element, text);
  if (!FIELD_ROLES.includes(element.role) && element.states.editable === undefined)
    throw wrongTarget(
      `fill needs a field or a slider, and the match is ${what}. For a field inside it, add .locate({ role: 'textbox' }).`,
    );
  if (element.role !== 'combobox' || element.states.editable) return yield* fillField(on, element, text);
  // An editable combo box takes its text in a field of its own, unless it is that field.
  const inner = readQuery(on.hwnd, { role: 'textbox' }, on);
  if (!(yield { on: inner, wants: [] }).element)
    throw wrongTarget(`No text can be typed into ${what}. Use selectOption.`);
  yield* fillField(inner, yield* find(inner, 'be filled'), text);
}

/** For a field that is known only by its pixels, and so cannot be read back. */
export function* clickAndType(on: SelectorSource, text: string): Driver {
  yield* click(on);
  yield { on, input: selectAll('window') };
  yield { on, input: typing(text, 'window') };
}
