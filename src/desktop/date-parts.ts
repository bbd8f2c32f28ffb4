// A page's field for a date or a time has one small field for each part, in the order and the words of the user's language.
import type { DateField, DatePart } from './ports/index.js';

type Kind = DatePart['kind'];

/** What a desktop can read of one part. */
export interface ShownPart {
  readonly name: string;
  readonly text: string;
  readonly range?: { readonly min: number; readonly max: number; readonly now: number };
}

const DATE: readonly Kind[] = ['year', 'month', 'day'];
const KINDS_OF_DATE: Record<DateField['type'], readonly Kind[]> = {
  date: DATE,
  'datetime-local': DATE,
  month: ['year', 'month'],
  week: ['year', 'week'],
  time: [],
};
/** Every language writes these in this order. */
const KINDS_OF_TIME: readonly Kind[] = ['hour', 'minute', 'second', 'millisecond'];
const KIND_BY_MAX: Record<number, Kind> = { 2: 'period', 31: 'day', 53: 'week' };

export const isDateType = (type: string | undefined): type is DateField['type'] =>
  !!type && Object.hasOwn(KINDS_OF_DATE, type);

function guessKind({ name, text, range }: ShownPart): Kind | undefined {
  const word = /^(year|month|day|week)\b/i.exec(name)?.[1]?.toLowerCase() as Kind | undefined;
  if (word || /^am\/pm/i.test(name)) return word ?? 'period';
  return (range ? range.max > 999 : text.length > 3) ? 'year' : KIND_BY_MAX[range?.max ?? NaN];
}

function numberIn(kind: Kind, { text, range }: ShownPart): number | null {
  if (/^\d+$/.test(text) && (text.length > 1 || text !== '0')) return Number(text);
  if (range) return range.now || null;
  return kind === 'period' ? ({ a: 1, p: 2 }[text[0]?.toLowerCase() ?? ''] ?? null) : null;
}

/** Tells which part is which. The list is empty if that cannot be told. */
export function identifyDateParts(type: DateField['type'], shown: readonly ShownPart[]): DatePart[] {
  const kinds = shown.map(guessKind);
  const ofDate = KINDS_OF_DATE[type];
  // A date's parts lie together, so the last of them that is missing is the unknown one among or beside the others.
  const [missing, ...more] = ofDate.filter((kind) => !kinds.includes(kind));
  const first = kinds.findIndex((kind) => kind && ofDate.includes(kind));
  const start = first < ofDate.length ? 0 : shown.length - ofDate.length;
  if (more.length > 0) return [];
  if (missing) kinds[kinds.indexOf(undefined, start)] = missing;
  const ofTime = [...KINDS_OF_TIME];
  return shown.map((part, i) => {
    const kind = kinds[i] ?? ofTime.shift()!;
    return { kind, name: part.name, now: numberIn(kind, part), min: part.range?.min, max: part.range?.max };
  });
}

/** The field's value as its page gets it. That is empty until every part is set. */
export function isoValueOf({ type, parts }: DateField): string {
  if (parts.some(({ now }) => now === null)) return '';
  const numbers: Partial<Record<Kind, number>> = Object.fromEntries(parts.map(({ kind, now }) => [kind, now]));
  if (numbers.period) numbers.hour = (numbers.hour! % 12) + 12 * (numbers.period - 1);
  const write = (before: string, kind: Kind, digits: number = 2): string =>
    numbers[kind] === undefined ? '' : before + String(numbers[kind]).padStart(digits, '0');
  const date = write('', 'year', 4) + write('-', 'month') + write('-', 'day') + write('-W', 'week');
  const seconds = numbers.second || numbers.millisecond ? write(':', 'second') : '';
  const time = write(type === 'time' ? '' : 'T', 'hour') + write(':', 'minute') + seconds;
  return date + time + (numbers.millisecond ? write('.', 'millisecond', 3) : '');
}
