// Fields that take a date or a time part by part.
import type { DateField, DatePart, Element } from '../../../desktop/ports/index.js';
import { describeNode, isInView } from '../../../desktop/ports/index.js';
import { isRefusal, MousewrightError } from '../../../errors.js';
import { centreOf } from '../../../geometry.js';
import { invalid, show } from '../../../validate.js';
import { keys, noEffect, typing, unsupported, waitFor, type Driver } from '../gesture.js';
import { readQuery, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { takeFocus } from './focus.js';

type Numbers = Partial<Record<DatePart['kind'], number>>;

const MONTH = String.raw`(?<year>\d{4,6})-(?<month>0[1-9]|1[0-2])`;
const DATE = String.raw`${MONTH}-(?<day>\d\d)`;
const TIME = String.raw`(?<hour>[01]\d|2[0-3]):(?<minute>[0-5]\d)(:(?<second>[0-5]\d)(\.(?<millisecond>\d{1,3}))?)?`;
const FORMS: Record<DateField['type'], [pattern: string, example: string]> = {
  date: [DATE, '2027-01-31'],
  'datetime-local': [`${DATE}[T ]${TIME}`, '2027-01-31T13:45'],
  month: [MONTH, '2027-01'],
  time: [TIME, '13:45'],
  week: [String.raw`(?<year>\d{4,6})-W(?<week>0[1-9]|[1-4]\d|5[0-3])`, '2027-W05'],
};
const DIGITS: Numbers = { year: 4, millisecond: 3 };
/** A field can refuse or change a part for the sake of the other parts, so it can take a round for each. */
const MAX_ROUNDS = 3;
const ROUND_LIMIT_MS = 500;
/** A word is a section unless it touches a digit, as the T of an ISO date does. */
const SECTION = /\d+|(?<![\d\p{L}])\p{L}+(?![\d\p{L}])|[ap]m\b/giu;

/** The number that each of a field's parts has to get. */
function parseIso({ type, parts }: DateField, text: string): Numbers {
  const [pattern, example] = FORMS[type];
  const groups = new RegExp(`^${pattern}$`).exec(text.trim())?.groups;
  const { millisecond = '0', ...others } = groups ?? {};
  const numbers: Numbers = Object.fromEntries(Object.entries(others).map(([kind, own]) => [kind, Number(own ?? 0)]));
  numbers.millisecond = Number(millisecond.padEnd(3, '0'));
  const { year = 1, month = 1, day = 1, hour = 0 } = numbers;
  const exists = year > 0 && new Date(Date.UTC(2000 + (year % 400), month - 1, day)).getUTCDate() === day;
  if (!groups || !exists) throw invalid('text', text, `a ${type} such as ${show(example)}`);
  const partOf = (wanted: string): DatePart | undefined => parts.find(({ kind }) => kind === wanted);
  const [surplus] = Object.entries(numbers).find(([kind, number]) => number > 0 && !partOf(kind)) ?? [];
  if (surplus) throw invalid('text', text, `without a ${surplus}, which the field does not have`);
  if (partOf('period'))
    Object.assign(numbers, { period: hour < 12 ? 1 : 2, hour: hour % 12 || (partOf('hour')!.min === 0 ? 0 : 12) });
  for (const { kind, min = 0, max = Infinity } of parts)
    if (numbers[kind]! < min || numbers[kind]! > max)
      throw invalid('text', text, `within the field's limits. Its ${kind} goes from ${min} to ${max}`);
  return numbers;
}

const showParts = (field: Element | null): string =>
  field?.date?.parts.map(({ kind, now }) => `${kind} ${now ?? 'empty'}`).join(', ') ?? show(field?.value);

function* tellParts(on: SelectorSource): Driver<string> {
  try {
    return `It now holds ${showParts((yield { on, wants: [] }).element)}.`;
  } catch {
    return 'It may hold a part of the new date.';
  }
}

/** Adds to a failure what the field holds, which may be half of the new date. */
function* reportingParts(on: SelectorSource, driver: Driver): Driver {
  try {
    yield* driver;
  } catch (error) {
    if (!isRefusal(error) || error.code === 'NO_EFFECT') throw error;
    throw new MousewrightError(error.code, `${error.message} ${yield* tellParts(on)}`);
  }
}

function* setPart(on: SelectorSource, { kind, name }: DatePart, goal: number | null): Driver {
  const part = readQuery(on.hwnd, { name }, on);
  const { element: field } = yield { on, input: { type: 'raise' } };
  const { element, hasFocus } = yield { on: part, wants: ['focus'] };
  // A browser names the whole field as what lies at a part's place.
  if (!hasFocus && element && isInView(element) && isInView(field!)) {
    const { x, y } = centreOf(element.bounds);
    yield* click(on, { aim: { position: { x: x - field.bounds.left, y: y - field.bounds.top }, anyPart: true } });
    yield { on: part, wants: ['focus'], until: (seen) => seen.hasFocus };
  }
  if (!element) throw noEffect(`The ${kind} of ${describeNode(field!)} has gone.`);
  // The words for the halves of the day depend on the language, and the arrow key changes between them.
  const digits = String(goal).padStart(DIGITS[kind] ?? 2, '0');
  yield { on: part, input: goal === null ? keys(['Backspace']) : kind === 'period' ? keys(['Up']) : typing(digits) };
}

/** A page's field takes the ISO form, whatever form it shows. */
export function* fillDate(on: SelectorSource, field: Element, text: string): Driver {
  const [date, what] = [field.date!, describeNode(field)];
  if (date.parts.length === 0)
    throw unsupported(`The program does not tell which part of ${what} is which. Click a part, and type.`);
  const numbers = text === '' ? {} : parseIso(date, text);
  const goalOf = ({ kind }: DatePart): number | null => numbers[kind] ?? null;
  const isSet = (part: DatePart): boolean => part.now === goalOf(part);
  const holds = (seen: Element | null): boolean => !!seen?.date?.parts.every(isSet);
  let now: Element | null = field;
  function* setParts(): Driver {
    for (let round = 1; round <= MAX_ROUNDS && now?.date && !holds(now); round++) {
      for (const part of now.date.parts.filter((each) => !isSet(each))) yield* setPart(on, part, goalOf(part));
      now = yield* waitFor(on, holds, round < MAX_ROUNDS ? ROUND_LIMIT_MS : undefined);
    }
  }
  yield* reportingParts(on, setParts());
  if (!holds(now)) throw noEffect(`The date was typed, and ${what} holds ${showParts(now)} instead of ${show(text)}.`);
}

const sectionsOf = (text: string = ''): string[] => text.match(SECTION) ?? [];

/** Whether a spin button has no number of its own, and shows several, as one for a date does. */
export const hasSections = ({ role, range, value }: Element): boolean =>
  role === 'spinbutton' && !!range && range.min === range.max && sectionsOf(value).length > 1;

/** Such a spin button takes the form that it shows. Tab selects its next section, and it takes the date once the focus has left. */
export function* fillSections(on: SelectorSource, field: Element, text: string): Driver {
  const shapeOf = (own: string = ''): string => own.replace(SECTION, '#').replace(/\s/g, ' ');
  if (shapeOf(text) !== shapeOf(field.value)) throw invalid('text', text, `in the form of ${show(field.value)}`);
  const goals = sectionsOf(text);
  const plain = (section: string = ''): string => section.toLowerCase().replace(/^0+(?=\d)/, '');
  const isSet = (now: Element, i: number): boolean => plain(sectionsOf(now.value)[i]) === plain(goals[i]);
  const holds = (now: Element): boolean => goals.every((_, i) => isSet(now, i));
  let now: Element | null = field;
  function* setSections(): Driver {
    for (let round = 0; round < MAX_ROUNDS && now && !holds(now); round++) {
      yield* takeFocus(on, now);
      for (const [i, goal] of goals.entries()) {
        if (isSet((yield { on, wants: [] }).element ?? now, i)) continue;
        yield { on, input: keys(['Home', 'Tab', ...(i === 0 ? ['Shift+Tab'] : Array<string>(i - 1).fill('Tab'))]) };
        yield { on, input: typing(goal) };
      }
      now = (yield { on, input: keys(['End', 'Tab']), wants: [] }).element;
    }
  }
  yield* reportingParts(on, setSections());
  if (!now || !holds(now))
    throw noEffect(`The date was typed, and ${describeNode(field)} holds ${showParts(now)} instead of ${show(text)}.`);
}
