// An open list that does not tell where it has scrolled to. Keys move its highlight, so the program sees one change.
import { describeNode, isInView, type Element } from '../../../desktop/ports/index.js';
import { checkEnabled } from '../../../engine/resolve/element.js';
import { orThrow } from '../../../errors.js';
import { keys, noEffect, type Driver, type Seen } from '../gesture.js';
import { extend, type SelectorSource } from '../query.js';
import { bestOptions, isExactName, noSingleOption, optionOf, type Name } from './options.js';

const MAX_ROUNDS = 12;
/** How long the highlight gets to arrive before the arrow keys are counted anew. */
const HIGHLIGHT_LIMIT_MS = 1000;
/** A list with nothing chosen tells of its highlight only once that has moved. */
const FIRST_HIGHLIGHT_LIMIT_MS = 400;
/** A list that shows fewer options than this has room for more. */
const FEWEST_IN_FULL_LIST = 8;
const wants = ['listed', 'options'] as const;

export const highlightIn = ({ listed }: Seen): Element | undefined => listed.find(({ states }) => states.focused);

/** Tells whether the option of that name has come to be highlighted. Each round goes by what the list shows then. */
export function* highlight(on: SelectorSource, name: string, seen: Seen): Driver<boolean> {
  const isWanted = (option?: Element): boolean => option?.name === name;
  const until = (each: Seen): boolean => isWanted(highlightIn(each));
  for (let round = 0; round < MAX_ROUNDS && !until(seen); round++) {
    const current = highlightIn(seen);
    // Where the open list tells only the options in view, the closed one gives an estimate.
    const all = seen.listed.some(isWanted) ? seen.listed : seen.options;
    const isCurrent = all.includes(current!)
      ? (each: Element) => each === current
      : (each: Element) => each.name === current?.name;
    const stops = all.filter((each) => each.states.enabled || isCurrent(each));
    const [from, to] = [stops.findIndex(isCurrent), stops.findIndex(isWanted)];
    if (from < 0 || to < 0) break;
    // An estimate counts the hidden options too, and some lists go round at their ends. So each round goes at most half the way.
    const count = all === seen.listed ? Math.abs(to - from) : Math.ceil(Math.abs(to - from) / 2);
    const arrows = Array<string>(count).fill(to > from ? 'Down' : 'Up');
    seen = yield { on, input: keys(arrows, 'window'), wants, until, limitMs: HIGHLIGHT_LIMIT_MS };
  }
  return until(seen);
}

/** Enter follows only once the wanted option is seen highlighted. Gives that option. */
export function* chooseByKeys(on: SelectorSource, combo: Element, name: Name): Driver<Element> {
  // A long list may tell only the options near the view. If it has room, or tells both its ends, what it leaves out is hidden.
  const offered = ({ listed, options }: Seen): readonly Element[] => {
    const hasEnds = [options[0], options.at(-1)].every((end) => !end || listed.some((each) => each.name === end.name));
    return hasEnds || listed.length < FEWEST_IN_FULL_LIST ? listed : options;
  };
  // If an option has the exact name, one that differs in case is no choice, even while the exact one is hidden.
  const choicesIn = (seen: Seen): readonly Element[] =>
    seen.options.some((each) => isExactName(name, each.name))
      ? offered(seen).filter((each) => isExactName(name, each.name))
      : offered(seen);
  const isOffered = (seen: Seen): boolean => bestOptions(name, choicesIn(seen)).some(({ states }) => states.enabled);
  let seen = yield { on, wants, until: isOffered, limitMs: 'call' };
  const [match, rival] = bestOptions(name, choicesIn(seen));
  if (!match || rival) throw noSingleOption(combo, name, offered(seen));
  orThrow(checkEnabled(match));
  // Some lists commit their highlight however they close, and keys cannot move it back to a placeholder.
  // A click commits nothing before it lands, and the places are true in a list that is too short to scroll.
  const hasWayBack = offered(seen).some((each) => each.name === combo.value && each.states.enabled);
  if (combo.traits?.isInPage && !hasWayBack && offered(seen).every(isInView)) {
    yield { on: extend(optionOf(on, combo, match.name), { matchCase: true }), input: { type: 'press' } };
    return match;
  }
  const until = (each: Seen): boolean => !!highlightIn(each);
  if (!until(seen)) seen = yield { on, wants, until, limitMs: FIRST_HIGHLIGHT_LIMIT_MS };
  if (!until(seen)) seen = yield { on, input: keys(['End', 'Home'], 'window'), wants, until };
  if (!(yield* highlight(on, match.name, seen)))
    throw noEffect(`The keys have not highlighted ${describeNode(match)} in ${describeNode(combo)}.`);
  yield { on, input: keys(['Enter'], 'window') };
  return match;
}
