// Which of a list's options a name means. One that has the name with its case wins over those that differ in case.
import { describeNode, type Element } from '../../../desktop/ports/index.js';
import { FIT, fitOf, hasSameCase, preferSameCase } from '../../../engine/resolve/names.js';
import { MousewrightError, type Refusal } from '../../../errors.js';
import { nearestNames, show } from '../../../validate.js';
import type { Driver } from '../gesture.js';
import { extend, readQuery, sourceIn, type SelectorSource } from '../query.js';

const NEAREST_NAMES = 5;

export type Name = string | RegExp;

export const fitsName = (name: Name, text: string | undefined): boolean =>
  text !== undefined && fitOf({ name, role: null }, { key: '', parent: null, role: 'option', name: text }) > FIT.none;

export const isExactName = (name: Name, text: string = ''): boolean =>
  typeof name === 'string' ? hasSameCase(name, { name: text }) : fitsName(name, text);

export function bestOptions(name: Name, options: readonly Element[]): Element[] {
  const fits = options.map((option) => fitOf({ name, role: option.role }, option));
  const best = fits.reduce((a, b) => Math.max(a, b), FIT.part);
  return preferSameCase(
    name,
    options.filter((_, i) => fits[i] === best),
  );
}

/** Why a name means none of a list's options or a menu's items, or several. `where` describes the list or the menu. */
export function noSingleChoice(
  noun: 'option' | 'item',
  where: string,
  name: Name,
  all: readonly Element[],
  isAmbiguous: boolean,
): Refusal {
  const names = nearestNames(String(name), new Set(all.map((each) => each.name.trim()).filter(Boolean)), NEAREST_NAMES);
  const nearest = names.length > 0 ? ` The nearest are ${names.map(show).join(', ')}.` : '';
  return isAmbiguous
    ? new MousewrightError('AMBIGUOUS', `Several ${noun}s of ${where} match ${show(name)}.${nearest}`)
    : new MousewrightError('NOT_FOUND', `No ${noun} of ${where} matches ${show(name)}.${nearest}`);
}

export const noSingleOption = (list: Element, name: Name, options: readonly Element[]): Refusal =>
  noSingleChoice('option', describeNode(list), name, options, bestOptions(name, options).length > 1);

/** An option of a combo box's list, wherever in the tree that lies. */
export function optionOf(on: SelectorSource, combo: Element, name: Name): SelectorSource {
  const inside = readQuery(on.hwnd, { role: 'option', name }, on);
  return sourceIn(inside, async (action) => {
    const own = await inside.load(action);
    return { ...own, scope: { ...own.scope, listOf: combo } };
  });
}

/** Narrows an option's selector to the exact name, if an option has that, in view or not. */
export function* preferExact(option: SelectorSource, name: Name): Driver<SelectorSource> {
  if (typeof name !== 'string') return option;
  const exact = extend(option, { matchCase: true });
  return (yield { on: exact, wants: [] }).element ? exact : option;
}
