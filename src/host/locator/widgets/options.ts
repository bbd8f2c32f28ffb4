// Which of a list's options a name means. One that has the name with its case wins over those that differ in case.
import { describeNode, type Element } from '../../../desktop/ports/index.js';
import { FIT, fitOf, hasSameCase } from '../../../engine/resolve/names.js';
import { MousewrightError, type Refusal } from '../../../errors.js';
import { nearestNames, show } from '../../../validate.js';
import type { Driver } from '../gesture.js';
import { extend, type SelectorSource } from '../query.js';

const NEAREST_NAMES = 5;

export type Name = string | RegExp;

export const fitsName = (name: Name, text: string | undefined): boolean =>
  text !== undefined && fitOf({ name, role: null }, { key: '', parent: null, role: 'option', name: text }) > FIT.none;

export const isExactName = (name: Name, text: string = ''): boolean =>
  typeof name === 'string' ? hasSameCase(name, { name: text }) : fitsName(name, text);

export function bestOptions(name: Name, options: readonly Element[]): Element[] {
  const fits = options.map((option) => fitOf({ name, role: option.role }, option));
  const best = fits.reduce((a, b) => Math.max(a, b), FIT.part);
  const matches = options.filter((_, i) => fits[i] === best);
  const exact = matches.filter((option) => typeof name === 'string' && hasSameCase(name, option));
  return exact.length > 0 ? exact : matches;
}

/** Why a name means none of these options, or several. */
export function noSingleOption(list: Element, name: Name, options: readonly Element[]): Refusal {
  const names = nearestNames(String(name), new Set(options.map((option) => option.name)), NEAREST_NAMES);
  const nearest = names.length > 0 ? ` The nearest are ${names.map(show).join(', ')}.` : '';
  return bestOptions(name, options).length > 1
    ? new MousewrightError('AMBIGUOUS', `Several options of ${describeNode(list)} match ${show(name)}.${nearest}`)
    : new MousewrightError('NOT_FOUND', `No option of ${describeNode(list)} matches ${show(name)}.${nearest}`);
}

/** Narrows an option's selector to the exact name, if an option has that, in view or not. */
export function* preferExact(option: SelectorSource, name: Name): Driver<SelectorSource> {
  if (typeof name !== 'string') return option;
  const exact = extend(option, { matchCase: true });
  return (yield { on: exact, wants: [] }).element ? exact : option;
}
