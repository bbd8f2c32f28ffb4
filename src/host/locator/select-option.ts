import type { Hwnd } from '../../contract.js';
import {
  ancestorsOf,
  describeNode,
  hasRole,
  need,
  unlessGone,
  type Element,
  type ElementNode,
} from '../../desktop/ports/index.js';
import { checkEnabled } from '../../engine/resolve/element.js';
import { checkPattern, FIT, fitOf } from '../../engine/resolve/names.js';
import { isRefusal, MousewrightError, type Refusal } from '../../errors.js';
import { heightOf, widthOf } from '../../geometry.js';
import { nearestNames, show } from '../../validate.js';
import type { WaitOptions } from '../windows/windows.js';
import { clickStep } from './click.js';
import { readQuery, refine } from './query.js';
import { acquireInView, searchList } from './scroll.js';
import type { Subject } from './search.js';
import { noEffect, runAction, type Steps } from './steps.js';

/** A list that was asked to open has done so within this time. */
const OPEN_MS = 3000;
/** The arrow of an editable combo box lies this far inside its right edge. */
const ARROW_PX = 8;
const NEAREST_NAMES = 5;

const isChoice = (name: string | RegExp, { value }: Element): boolean =>
  value !== undefined && fitOf({ name, role: null }, { key: '', parent: null, role: 'option', name: value }) > FIT.none;

function findOpenList({ action, subject }: Steps): Hwnd | undefined {
  const windows = need(action.context.desktop, 'windows');
  return (
    unlessGone(() => windows.popups(windows.root(subject.source.hwnd)).find((each) => windows.isMenu(each))) ??
    undefined
  );
}

async function openList(steps: Steps, combo: Element): Promise<void> {
  const { rect } = (await steps.attempt(() => acquireInView(steps, null))).located.match;
  await clickStep(steps, {
    position: { x: Math.max(0, widthOf(rect) - ARROW_PX), y: heightOf(rect) >> 1 },
    anyPart: true,
  });
  await steps.reread(combo);
}

/** The submenus of a combo box's list that lead to its one option of that name, outermost first. */
async function findSubmenus(steps: Steps, combo: Element, name: string | RegExp): Promise<Steps[]> {
  const { action, search, subject } = steps;
  const options = await action.query('listOptions', await search.request(action), combo);
  const [option, rival] = options.filter((each) => fitOf({ name, role: 'option' }, each) > FIT.none);
  return (option && !rival ? ancestorsOf<ElementNode>(option) : [])
    .filter((each) => each.role === 'menu' && each.name && ancestorsOf(each).some(({ key }) => key === combo.key))
    .reverse()
    .map((menu) =>
      steps.for(readQuery(subject.source.hwnd, { role: 'menu', name: menu.name }, subject.source), OPEN_MS),
    );
}

/** The list of a page's own combo box lies anywhere in the page, and the combo box points to it. */
async function findInControlledList(steps: Steps, combo: Element, name: string | RegExp): Promise<Steps | null> {
  const { action, subject, leftMs } = steps;
  const { controls = [] } = (await steps.reread(combo)) ?? {};
  if (controls.length === 0) return null;
  const lists = readQuery(subject.source.hwnd, { role: 'list' });
  const selector = await lists.load(action);
  const shown = await action.query('listMatches', { selector, timeoutMs: leftMs, state: {}, outOfView: true });
  const index = shown.findIndex((list) =>
    [list, ...ancestorsOf<ElementNode>(list)].some(({ key }) => controls.includes(key)),
  );
  if (index < 0) return null;
  const list = refine(lists, async () => ({ index }));
  return steps.for(readQuery(subject.source.hwnd, { role: 'option', name }, list), OPEN_MS);
}

/**
 * Finds the option in the open list, which some toolkits put in the combo box and others only in its popup.
 * With `combo`, an option that lies in a submenu gives the submenus to open instead.
 */
async function findOption(steps: Steps, name: string | RegExp): Promise<Steps>;
async function findOption(steps: Steps, name: string | RegExp, combo: Element): Promise<Steps | Steps[]>;
async function findOption(steps: Steps, name: string | RegExp, combo?: Element): Promise<Steps | Steps[]> {
  const { action, subject } = steps;
  const { hwnd } = subject.source;
  const query = { role: 'option', name } as const;
  const inside = steps.for(readQuery(hwnd, query, subject.source), OPEN_MS);
  let hasSearched = false;
  async function attempt(): Promise<Steps | Steps[] | Refusal> {
    const own = await inside.search.readOnly(action, 'be chosen');
    if (!isRefusal(own)) return inside;
    const controlled = combo && (await findInControlledList(steps, combo, name));
    if (controlled) return controlled;
    const popup = findOpenList(steps);
    for (const role of popup ? (['option', 'menuitem'] as const) : []) {
      const anywhere = steps.for(readQuery(hwnd, { role, name }), OPEN_MS);
      const found = await anywhere.search.readOnly(action, 'be chosen');
      if (!isRefusal(found) && found.hwnd === popup) return anywhere;
    }
    if (own.code !== 'NOT_FOUND' || !popup || hasSearched) return own;
    hasSearched = true;
    const submenus = combo ? await findSubmenus(steps, combo, name) : [];
    if (submenus.length > 0) return submenus;
    return (await searchList(inside)) ? inside : own;
  }
  return steps.run(attempt, { ...inside.search.retryPolicy, timeoutMs: Math.min(OPEN_MS, inside.leftMs) });
}

/** The arrow keys only move the highlight of an open list, so the program sees one change. */
async function chooseByKeys(steps: Steps, combo: Element, name: string | RegExp): Promise<void> {
  const { action, search } = steps;
  const { options, match } = await steps.attempt(
    async () => {
      const options = await action.query('listOptions', await search.request(action), combo);
      const best = Math.max(FIT.alias, ...options.map((option) => fitOf({ name, role: 'option' }, option)));
      const [match, rival] = options.filter((option) => fitOf({ name, role: 'option' }, option) === best);
      if (match && !rival) return checkEnabled(match) ?? { options, match };
      const names = nearestNames(
        String(name),
        options.map((option) => option.name),
        NEAREST_NAMES,
      )
        .map(show)
        .join(', ');
      return new MousewrightError(
        match ? 'AMBIGUOUS' : 'NOT_FOUND',
        `${match ? 'Several options' : 'No option'} of ${describeNode(combo)} ${match ? 'match' : 'matches'} ${show(name)}. The nearest are ${names}.`,
      );
    },
    { ...search.retryPolicy, explain: undefined },
  );
  if (!combo.states.expanded) await openList(steps, combo);
  await steps.run(
    async () => (findOpenList(steps) ? null : noEffect(`A click has not opened ${describeNode(combo)}.`)),
    { timeoutMs: OPEN_MS, waitsFor: ['NO_EFFECT'] },
  );
  await steps.reread(combo);
  const downs = options.filter(({ states }) => states.enabled).indexOf(match);
  await steps.keys(combo, 'Home', ...Array<string>(downs).fill('Down'), 'Enter');
}

async function chooseByClick(steps: Steps, combo: Element, name: string | RegExp): Promise<void> {
  if (!combo.states.expanded) await openList(steps, combo);
  try {
    const found = await findOption(steps, name, combo);
    if (Array.isArray(found)) for (const submenu of found) await clickStep(submenu);
    await clickStep(Array.isArray(found) ? await findOption(steps, name) : found);
  } catch (error) {
    // An open list would take the next press.
    const isOpen = async (): Promise<boolean> =>
      !!findOpenList(steps) || !!(await steps.reread(combo).catch(() => null))?.states.expanded;
    if (!steps.action.failure && (await isOpen())) await steps.keys(combo, 'Escape');
    throw error;
  }
}

async function chooseInComboBox(steps: Steps, combo: Element, name: string | RegExp): Promise<void> {
  const what = describeNode(combo);
  if (isChoice(name, combo)) return;
  if (combo.value === undefined)
    throw new MousewrightError('UNSUPPORTED', `The program does not tell what is chosen in ${what}. Click it instead.`);
  await (combo.traits?.keyboardOnly ? chooseByKeys : chooseByClick)(steps, combo, name);
  const now = await steps.waitUntil(combo, (each) => isChoice(name, each));
  if (!now || !isChoice(name, now))
    throw noEffect(
      `The option was chosen, and ${what} ${now ? `shows ${show(now.value)}` : 'went away before it could be read'}.`,
    );
}

async function chooseInList(steps: Steps, list: Element, name: string | RegExp): Promise<void> {
  const { source } = steps.subject;
  const role = hasRole(list, 'tree') ? 'treeitem' : list.role === 'table' ? 'cell' : 'option';
  const inner = steps.for(readQuery(source.hwnd, { role, name }, source));
  const first = await inner.search.readOnly(steps.action, 'be chosen');
  if (isRefusal(first) && first.code === 'NOT_FOUND') await inner.attempt(() => searchList(inner));
  const option = await inner.element('be chosen');
  if (option.states.selected === undefined)
    throw new MousewrightError(
      'UNSUPPORTED',
      `The program does not tell whether ${describeNode(option)} is selected. Click it instead.`,
    );
  if (option.states.selected) return;
  const now = await inner.waitUntil(await clickStep(inner), ({ states }) => !!states.selected);
  if (!now?.states.selected) throw noEffect(`The click landed, and ${describeNode(option)} is not selected.`);
}

export async function selectOption(subject: Subject, given: string | RegExp, options: WaitOptions): Promise<void> {
  const name = checkPattern('name', given);
  await runAction(subject, 'locator.selectOption', options, async (steps) => {
    const element = await steps.element('have options');
    if (element.role === 'combobox') return chooseInComboBox(steps, element, name);
    if (['list', 'tree', 'table'].includes(element.role)) return chooseInList(steps, element, name);
    throw new MousewrightError(
      'INVALID_ARGUMENT',
      `selectOption needs a combo box or a list, and the match is ${describeNode(element)}.`,
    );
  });
}
