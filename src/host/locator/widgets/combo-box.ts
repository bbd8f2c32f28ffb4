import type { Rect } from '../../../contract.js';
import { ancestorsOf, describeNode, isWithin, type Element, type ElementNode } from '../../../desktop/ports/index.js';
import { checkEnabled } from '../../../engine/resolve/element.js';
import { FIT, fitOf } from '../../../engine/resolve/names.js';
import { isRefusal, MousewrightError, orThrow } from '../../../errors.js';
import { sizeOf } from '../../../geometry.js';
import { nearestNames, show } from '../../../validate.js';
import { keys, noEffect, unsupported, waitFor, type Driver, type Seen } from '../gesture.js';
import { readQuery, type SelectorSource } from '../query.js';
import { click } from './click.js';

/** The arrow of an editable combo box lies this far inside its right edge. */
const ARROW_PX = 8;
const NEAREST_NAMES = 5;
const MAX_ROUNDS = 6;
/** How long the highlight gets to arrive before the arrow keys are counted anew. */
const HIGHLIGHT_LIMIT_MS = 1000;

type Name = string | RegExp;

const isChoice = (name: Name, { value }: Element): boolean =>
  value !== undefined && fitOf({ name, role: null }, { key: '', parent: null, role: 'option', name: value }) > FIT.none;

function bestOptions(name: Name, { options }: Seen): Element[] {
  const fits = options.map((option) => fitOf({ name, role: 'option' }, option));
  const best = fits.reduce((a, b) => Math.max(a, b), FIT.alias);
  return options.filter((_, i) => fits[i] === best);
}

const highlightIn = ({ listed }: Seen): Element | undefined => listed.find(({ states }) => states.focused);

function* open(on: SelectorSource, combo: Element): Driver {
  if (combo.states.expanded) return;
  const { width, height } = sizeOf((yield { on, input: { type: 'reveal' } }).element!.bounds as Rect);
  yield* click(on, { aim: { position: { x: Math.max(0, width - ARROW_PX), y: height >> 1 }, anyPart: true } });
}

/** The arrow keys only move the highlight of an open list, so the program sees one change. Enter follows only once the wanted option has it. */
function* chooseByKeys(on: SelectorSource, combo: Element, name: Name): Driver {
  const isOffered = (seen: Seen): boolean =>
    bestOptions(name, seen).length === 1 && bestOptions(name, seen)[0]!.states.enabled;
  const seen = yield { on, wants: ['options'], until: isOffered, limitMs: 'call' };
  const [match, rival] = bestOptions(name, seen);
  if (!match || rival) {
    const names = nearestNames(
      String(name),
      seen.options.map((option) => option.name),
      NEAREST_NAMES,
    );
    throw new MousewrightError(
      match ? 'AMBIGUOUS' : 'NOT_FOUND',
      `${match ? 'Several options' : 'No option'} of ${describeNode(combo)} ${match ? 'match' : 'matches'} ${show(name)}. The nearest are ${names.map(show).join(', ')}.`,
    );
  }
  orThrow(checkEnabled(match));
  yield* open(on, combo);
  if (!(yield { on, until: ({ hasOpenMenu }) => hasOpenMenu }).hasOpenMenu)
    throw noEffect(`A click has not opened ${describeNode(combo)}.`);
  const isWanted = (option?: Element): boolean => option?.name === match.name;
  // The open list leaves out hidden options, and may have changed. Each round goes by what it shows.
  // A list with nothing chosen tells of its highlight only once that has moved.
  const start = keys(combo.value === '' ? ['End', 'Home'] : ['Home'], 'window');
  let now = yield { on, input: start, wants: ['listed'], until: (each) => !!highlightIn(each) };
  for (let round = 0; round < MAX_ROUNDS && !isWanted(highlightIn(now)); round++) {
    // Where the open list tells only the options in view, the closed one gives an estimate.
    const stops = (now.listed.some(isWanted) ? now.listed : seen.options).filter(({ states }) => states.enabled);
    const highlight = highlightIn(now);
    const own = stops.findIndex(({ key }) => key === highlight?.key);
    const [from, to] = [
      own < 0 ? stops.findIndex(({ name }) => name === highlight?.name) : own,
      stops.findIndex(isWanted),
    ];
    if (from < 0 || to < 0) break;
    const arrows = Array<string>(Math.abs(to - from)).fill(to > from ? 'Down' : 'Up');
    now = yield {
      on,
      input: keys(arrows, 'window'),
      wants: ['listed'],
      until: (each) => isWanted(highlightIn(each)),
      limitMs: HIGHLIGHT_LIMIT_MS,
    };
  }
  if (!isWanted(highlightIn(now)))
    throw noEffect(`The keys have not highlighted ${describeNode(match)} in ${describeNode(combo)}.`);
  yield { on, input: keys(['Enter'], 'window') };
}

function* chooseByClick(on: SelectorSource, combo: Element, name: Name): Driver {
  yield* open(on, combo);
  const inside = readQuery(on.hwnd, { role: 'option', name }, on);
  const option: SelectorSource = {
    hwnd: on.hwnd,
    load: (action) => inside.load(action).then((own) => ({ ...own, scope: { ...own.scope, listOf: combo } })),
  };
  const seen = yield { on: option, until: ({ element, hasOpenMenu }) => !!element || hasOpenMenu };
  if (!seen.element && seen.hasOpenMenu) {
    const [hidden, rival] = bestOptions(name, yield { on, wants: ['options'] });
    const submenus = (hidden && !rival ? ancestorsOf<ElementNode>(hidden) : []).filter(
      (each) => each.role === 'menu' && each.name && each.key !== combo.key && isWithin(each, [combo.key]),
    );
    for (const menu of submenus.reverse()) yield* click(readQuery(on.hwnd, { role: 'menu', name: menu.name }, on));
    if (submenus.length === 0 && !(yield { on: option, wants: [] }).element)
      yield { on: option, input: { type: 'search' } };
  }
  const isThere = seen.element || (yield { on: option, until: ({ element }) => !!element }).element;
  try {
    if (!isThere) yield { on: option, input: { type: 'find', purpose: 'be chosen' }, limitMs: 0 };
  } catch (error) {
    // The option is known to be absent, even if no time is left to list the others.
    if (!isRefusal(error) || error.code !== 'TIMEOUT') throw error;
    throw new MousewrightError('NOT_FOUND', `No option of ${describeNode(combo)} matches ${show(name)}.`);
  }
  yield* click(option);
}

export function* chooseInComboBox(on: SelectorSource, combo: Element, name: Name): Driver {
  const what = describeNode(combo);
  if (isChoice(name, combo)) return;
  if (combo.value === undefined)
    throw unsupported(`The program does not tell what is chosen in ${what}. Click it instead.`);
  try {
    yield* (combo.traits?.keyboardOnly ? chooseByKeys : chooseByClick)(on, combo, name);
  } catch (error) {
    // An open list would take the next press. A failure to close it must not hide the error.
    try {
      const { element, hasOpenMenu } = yield { on, wants: [] };
      if (hasOpenMenu || element?.states.expanded) yield { on, input: keys(['Escape'], 'window') };
    } catch {
      throw error;
    }
    throw error;
  }
  const now = yield* waitFor(on, (each) => isChoice(name, each));
  if (now && isChoice(name, now)) return;
  throw noEffect(
    `The option was chosen, and ${what} ${now ? `shows ${show(now.value)}` : 'went away before it could be read'}.`,
  );
}
