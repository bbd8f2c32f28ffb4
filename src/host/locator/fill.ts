import { describeNode, inputBlocked, need, type Element } from '../../desktop/ports/index.js';
import { checkText } from '../../engine/playback/text.js';
import { isRefusal, MousewrightError, type Refusal } from '../../errors.js';
import { FIELD_ROLES } from '../../roles.js';
import { invalid, show } from '../../validate.js';
import { intents } from '../input/intents.js';
import type { WaitOptions } from '../windows/windows.js';
import { focusStep } from './focus.js';
import { readQuery } from './query.js';
import type { Subject } from './search.js';
import { setSlider } from './slider.js';
import { noEffect, runAction, type Steps } from './steps.js';

/** GTK looks for completions 100 ms after a key. */
const COMPLETION_MS = 150;
const MOST_COMPLETIONS = 3;

/** Text that a key would turn into something else: Enter in a line can send a form, and Tab can move the focus. */
function checkTypable(element: Element, text: string): void {
  const { multiline } = element.states;
  const cannot = (what: string): Refusal =>
    new MousewrightError(
      'INVALID_ARGUMENT',
      `The text has ${what}, which cannot be typed into ${describeNode(element)}.`,
    );
  if (/[\r\n]/.test(text) && !multiline) throw cannot('a line break');
  if (text.includes('\t') && !element.traits?.takesTab) throw cannot('a tab');
  if (/[^\P{Cc}\r\n\t]/u.test(text)) throw cannot('a control character');
}

function holds({ value, length, range, states }: Element, text: string): boolean {
  // Where not even a password's length is told, only the focus shows that the field has got the keys.
  if (states.password && length === undefined) return states.focused === true;
  // Toolkits count a password's length in characters or in UTF-16 units.
  if (states.password) return length === text.length || length === [...text].length;
  return (
    value?.replaceAll('\r\n', '\n') === text ||
    (range !== undefined && text.trim() !== '' && range.now === Number(text) && !!value)
  );
}

/** Whether a spin button shows a new text, and has kept both the focus and its old number. */
const isUntaken = (before: Element, { range, value, states }: Element): boolean =>
  !!range &&
  !!states.focused &&
  range.now === before.range?.now &&
  parseFloat(value ?? '') !== range.now &&
  !!value &&
  value !== before.value;

const isCompleted = ({ value = '' }: Element, text: string): boolean =>
  value.length > text.length && value.startsWith(text);

/** An editable combo box takes its text in a field of its own, unless it is that field. */
async function fieldOf(steps: Steps, element: Element): Promise<{ steps: Steps; element: Element }> {
  if (element.role !== 'combobox' || element.states.editable) return { steps, element };
  const inner = steps.for(readQuery(steps.subject.source.hwnd, { role: 'textbox' }, steps.subject.source));
  const field = await inner.search.readOnly(steps.action, 'be filled');
  if (!isRefusal(field)) return { steps: inner, element: field };
  throw new MousewrightError(
    'INVALID_ARGUMENT',
    `No text can be typed into ${describeNode(element)}. Use selectOption.`,
  );
}

/** An inline completion comes a moment after the last key, and is selected. A busy program can add it again for an earlier key. */
async function removeCompletion(steps: Steps, element: Element, text: string): Promise<void> {
  for (let round = 0; round < MOST_COMPLETIONS; round++) {
    let now = await steps.waitUntil(element, (each) => holds(each, text) || isCompleted(each, text));
    if (now && holds(now, text)) now = await steps.waitUntil(element, (each) => !holds(each, text), COMPLETION_MS);
    if (!now || holds(now, text) || !isCompleted(now, text)) return;
    await steps.keys(element, 'Delete');
  }
}

async function typeInto(steps: Steps, element: Element, text: string): Promise<void> {
  const { multiline, password } = element.states;
  const isPaced = element.traits?.completesPaths && !multiline && !password && text.includes('/');
  for (const part of isPaced ? text : [text]) {
    await steps.send(steps.keyboardWindowOf(element), intents.type(part));
    if (isPaced) await steps.reread(element);
  }
}

async function fillField(steps: Steps, element: Element, text: string): Promise<void> {
  const { action } = steps;
  if (element.states.editable === false) throw inputBlocked(`${describeNode(element)} is read-only`);
  if (element.value === undefined && !element.states.password)
    throw new MousewrightError(
      'UNSUPPORTED',
      `The desktop cannot read what ${describeNode(element)} holds. Click it, and type.`,
    );
  checkTypable(element, text);
  await focusStep(steps, element);

  const { selectAllKeys = ['Ctrl+A'] } = need(action.context.desktop, 'elements');
  await steps.keys(element, ...selectAllKeys);
  if (text === '') await steps.keys(element, 'Backspace');
  else await typeInto(steps, element, text);
  // A spin button takes its text, or corrects it, when the focus leaves. What follows its number is a unit, and no completion.
  if (element.role === 'spinbutton') await steps.keys(element, 'Tab');
  else await removeCompletion(steps, element, text);
  const now = await steps.waitUntil(element, (each) => holds(each, text) && !isUntaken(element, each));

  action.hidesText = now?.states.password ?? true;
  const what = describeNode(element);
  if (now && isUntaken(element, now))
    throw noEffect(
      `The Tab key does not lead out of ${what}, so its value is still ${now.range!.now}. Press Enter in it.`,
    );
  if (now && holds(now, text)) return;
  if (!now) throw noEffect(`The text was typed, and ${what} went away before it could be read.`);
  if (now.states.password)
    throw noEffect(
      `The text was typed, and ${what} ${now.length === undefined ? 'has lost the focus' : 'holds a password of another length'}.`,
    );
  throw noEffect(`The text was typed, and ${what} holds ${show(now.value)} instead of ${show(text)}.`);
}

export async function fill(subject: Subject, given: string, options: WaitOptions): Promise<void> {
  if (typeof given !== 'string') throw invalid('text', `a ${typeof given}`, 'a string');
  const text = checkText('text', given).replaceAll('\r', '\n');
  await runAction(subject, 'locator.fill', options, async (steps) => {
    // GTK 4 shows that a field is for a password only once the field holds text.
    steps.action.hidesText = true;
    const element = await steps.element('be filled');
    if (element.role === 'slider') return setSlider(steps, element, text);
    if (!FIELD_ROLES.includes(element.role))
      throw new MousewrightError(
        'INVALID_ARGUMENT',
        `fill needs a field or a slider, and the match is ${describeNode(element)}. For a field inside it, add .locate({ role: 'textbox' }).`,
      );
    const field = await fieldOf(steps, element);
    await fillField(field.steps, field.element, text);
  });
}
