import type { KeyCombo } from '../../desktop/key-names.js';
import { checkPattern } from '../../engine/resolve/names.js';
import type { Match } from '../../engine/resolve/selector.js';
import type { Image } from '../../formats/pictures/image.js';
import { checkInteger, checkOptions, invalid } from '../../validate.js';
import type { WaitOptions } from '../windows/windows.js';
import * as actions from './actions.js';
import type { AimOptions, DragOptions, LocatorClickOptions, MenuPath } from './actions.js';
import { ariaSnapshot } from './aria-snapshot.js';
import { extend, readQuery, refine, sourceOf, sources, type LocatorQuery, type SelectorSource } from './query.js';
import { readStateOf, readTextOf, readTextsOf, type ElementState } from './read.js';
import type { LocatorContext, Subject } from './search.js';
import {
  all,
  count,
  screenshot,
  waitForState,
  waitUntilStill,
  type LocatorWaitOptions,
  type StillOptions,
} from './waits.js';
import type { Name } from './widgets/options.js';

/** A query that can also name a neighbour. */
export interface RelativeQuery extends LocatorQuery {
  /** Only the nearest match to the right of this locator's, and level with it. */
  rightOf?: Locator;
  /** Only the nearest match beneath this locator's. */
  below?: Locator;
}

export interface LocatorFilter {
  /** Keeps the matches that hold a match of this query. */
  has?: RelativeQuery;
  /** Keeps the matches that hold this text: a part of it, ignoring case; or a pattern. */
  hasText?: string | RegExp;
}

/** A description of a target. An action waits until it has exactly one match, uncovered and still, and scrolls to it. */
export interface Locator {
  /** The matches inside this locator's: an element's descendants, or what lies in a picture or a rect. */
  locate(query: RelativeQuery): Locator;
  filter(filter: LocatorFilter): Locator;
  /** One of the matches that are not hidden, in view or not, in the tree's order. 0 is the first, and -1 the last. */
  nth(index: number): Locator;
  /** A cell of this table or tree. `row` is the text of one of its cells or an index, and `column` a header's name or an index. */
  cell(address: { row: string | RegExp | number; column: string | RegExp | number }): Locator;

  /** Clicks through the contract, and resolves to 1. */
  click(options?: LocatorClickOptions & AimOptions): Promise<number>;
  /** Moves the pointer to the target's middle. */
  hover(options?: WaitOptions & AimOptions): Promise<void>;
  /** Drags from its middle to that of another locator, in any window, and resolves to 1. */
  dragTo(destination: Locator, options?: DragOptions): Promise<number>;
  /** Replaces a field's text, or sets a slider, and resolves once the element holds exactly that. */
  fill(text: string, options?: WaitOptions): Promise<void>;
  /** Gives the element the keyboard, without firing it. */
  focus(options?: WaitOptions): Promise<void>;
  /** Focuses the element, and presses keys in it. */
  press(keys: KeyCombo, options?: WaitOptions): Promise<void>;
  /** Resolves once the check box, radio button, switch or menu item is checked. If it is already, nothing is pressed. */
  check(options?: WaitOptions & Pick<AimOptions, 'force'>): Promise<void>;
  uncheck(options?: WaitOptions & Pick<AimOptions, 'force'>): Promise<void>;
  /** Chooses an option of a combo box or a list by its name. If it is chosen already, nothing is pressed. */
  selectOption(name: string | RegExp, options?: WaitOptions): Promise<void>;
  /** Leaves exactly these options of a list selected. */
  selectOption(names: readonly (string | RegExp)[], options?: WaitOptions): Promise<void>;
  /** Opens a tree's item, an expander or a section, and fires nothing. If it is open already, nothing is pressed. */
  expand(options?: WaitOptions): Promise<void>;
  collapse(options?: WaitOptions): Promise<void>;
  /** Walks the element's own menu, or else its context menu, and clicks the path's last item. */
  chooseMenuItem(path: MenuPath, options?: WaitOptions): Promise<void>;
  /** Turns the wheel until the one match is in view. Inside a list that makes its rows as they show, it searches the list. */
  scrollIntoView(options?: WaitOptions): Promise<void>;

  /** The matches in view now, in reading order. `timeoutMs` is the time for the search: it does not wait for a match to appear. */
  all(options?: WaitOptions): Promise<Match[]>;
  /** The number of matches now that are not hidden, in view or not. */
  count(options?: WaitOptions): Promise<number>;
  /** Resolves to the match once there is exactly one; or with `state: 'gone'`, to null once there is none. */
  waitFor(options?: WaitOptions & { state?: 'shown' }): Promise<Match>;
  waitFor(options: LocatorWaitOptions): Promise<Match | null>;
  /** Resolves to the match once its pixels have not changed for a while. */
  waitUntilStill(options?: StillOptions): Promise<Match>;
  /** The text of the one element that matches: a field's content, or a label's text. */
  text(options?: WaitOptions): Promise<string>;
  /** The text of each match that `count` counts, in the tree's order. */
  allTexts(options?: WaitOptions): Promise<string[]>;
  /** What the one match shows, in Playwright's YAML form: roles, names, values and states. */
  ariaSnapshot(options?: WaitOptions): Promise<string>;
  /** The pixels of the one match, as far as it is in view. */
  screenshot(options?: WaitOptions): Promise<Image>;
  /** The role, name, value and states of the one element that matches. */
  state(options?: WaitOptions): Promise<ElementState>;
}

const subjects = new WeakMap<object, Subject>();

/** The parts behind a locator, for `expect`. */
export const subjectOf = (locator: unknown): Subject | undefined => subjects.get(locator as object);

function readFilter(source: SelectorSource, filter: LocatorFilter): SelectorSource {
  const { has, hasText } = checkOptions('filter', filter, ['has', 'hasText']);
  if (has === undefined && hasText === undefined) throw invalid('filter', filter, 'an object with has or hasText');
  const inner = has === undefined ? undefined : (sources.get(has) ?? readQuery(source, has));
  const text = hasText === undefined ? undefined : checkPattern('hasText', hasText);
  return refine(source, async (action) => ({ has: await inner?.load(action), hasText: text }));
}

function readCell(source: SelectorSource, address: Parameters<Locator['cell']>[0]): SelectorSource {
  checkOptions('address', address, ['row', 'column']);
  const [row, column] = (['row', 'column'] as const).map((name) =>
    typeof address[name] === 'number'
      ? checkInteger(name, address[name], 0, Number.MAX_SAFE_INTEGER)
      : checkPattern(name, address[name]),
  );
  return extend(readQuery(source, { role: 'cell' }, source), { role: null, cell: { row, column } });
}

export function createLocator(context: LocatorContext, source: SelectorSource): Locator {
  const subject = { context, source };
  const field = { context, source: extend(source, { needsField: true }) };
  const locator: Locator = {
    locate: (query) => createLocator(context, readQuery(source, query, source)),
    filter: (filter) => createLocator(context, readFilter(source, filter)),
    nth(given) {
      const index = checkInteger('index', given, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
      return createLocator(
        context,
        refine(source, async () => ({ index })),
      );
    },
    cell: (address) => createLocator(context, readCell(source, address)),
    click: (options = {}) => actions.click(subject, options),
    hover: (options = {}) => actions.hover(subject, options),
    dragTo: async (destination, options = {}) => actions.dragTo(subject, sourceOf('destination', destination), options),
    fill: (text, options = {}) => actions.fill(field, text, options),
    focus: (options = {}) => actions.focus(field, options),
    press: (keys, options = {}) => actions.press(field, keys, options),
    check: (options = {}) => actions.setChecked(field, true, options),
    uncheck: (options = {}) => actions.setChecked(field, false, options),
    selectOption: (name: Name | readonly Name[], options = {}) => actions.selectOption(field, name, options),
    expand: (options = {}) => actions.setExpanded(subject, true, options),
    collapse: (options = {}) => actions.setExpanded(subject, false, options),
    chooseMenuItem: (path, options = {}) => actions.chooseMenuItem(subject, path, options),
    allTexts: (options = {}) => readTextsOf(subject, options),
    ariaSnapshot: (options = {}) => ariaSnapshot(subject, options),
    screenshot: (options = {}) => screenshot(subject, options),
    scrollIntoView: (options = {}) => actions.scrollIntoView(subject, options),
    text: (options = {}) => readTextOf(subject, options),
    state: (options = {}) => readStateOf(subject, options),
    all: (options = {}) => all(subject, options),
    count: (options = {}) => count(subject, options),
    waitFor: ((options = {}) => waitForState(subject, options)) as Locator['waitFor'],
    waitUntilStill: (options = {}) => waitUntilStill(subject, options),
  };
  sources.set(locator, source);
  subjects.set(locator, subject);
  return locator;
}
