import { rectToScreen } from '../../desktop/frame.js';
import {
  ANSWER_LIMIT_MS,
  inputBlocked,
  isInView,
  need,
  unlessGone,
  type Element,
  type ElementNode,
  type ElementTree,
} from '../../desktop/ports/index.js';
import type { Refusal } from '../../errors.js';
import { clamp, sameRect, subtract } from '../../geometry.js';
import { ROLES, type Role } from '../../roles.js';
import { checkChoice, invalid, nearestNames, show } from '../../validate.js';
import { placeOf } from '../raise.js';
import { matchIn, OUTSIDE_SCOPE, type Resolver, type SearchContext, type SelectorBase } from './selector.js';

export interface ElementSelector extends SelectorBase {
  readonly kind: 'element';
  readonly name: string | RegExp | null;
  readonly role: Role | null;
}

const NEAREST_NAMES = 5;
/** The least time that one search waits for a silent program. */
const LEAST_SILENCE_MS = 500;

const tidy = (name: string): string => name.trim().replace(/\s+/g, ' ');

export function fits(selector: Pick<ElementSelector, 'name' | 'role'>, { role, name }: ElementNode): boolean {
  if (selector.role !== null && selector.role !== role) return false;
  if (typeof selector.name === 'string') return tidy(selector.name).toLowerCase() === tidy(name).toLowerCase();
  // Unlike `test`, `search` keeps no state in a global pattern.
  return selector.name === null || tidy(name).search(selector.name) >= 0;
}

/** A program that is asked again starts a long list from its beginning, so a search for all gets all the time. */
export const treeFor = ({ desktop, leftMs, listsAll }: SearchContext, { scope }: SelectorBase): ElementTree =>
  need(desktop, 'elements').treeOf(scope.hwnd, clamp(leftMs, LEAST_SILENCE_MS, listsAll ? Infinity : ANSWER_LIMIT_MS));

export const elementResolver: Resolver<ElementSelector> = {
  fields: { own: ['name', 'role'], optional: [] },

  parse({ name, role }) {
    if (name !== undefined && typeof name !== 'string' && !(name instanceof RegExp))
      throw invalid('name', name, 'a string or a RegExp');
    const own = { name: name ?? null, role: role === undefined ? null : checkChoice('role', role, ROLES) };
    return async () => own;
  },

  describe: ({ role, name }) => `the ${role ?? 'element'}${name === null ? '' : ` ${show(name)}`}`,

  resolve(context, selector) {
    const { desktop } = context;
    const { hwnd, within } = selector.scope;
    const area = within && rectToScreen(placeOf(desktop, hwnd).frame, within);
    const shown = treeFor(context, selector)
      .find((node) => fits(selector, node))
      .filter(isInView)
      .flatMap(
        (element) => unlessGone(() => ({ ...matchIn(placeOf(desktop, element.hwnd), element.bounds), element })) ?? [],
      )
      .filter(({ screen }) => !area || subtract(screen, area).length === 0);
    // A control's own label or text is no rival for the control.
    const controls = new Set(shown.flatMap(({ element: { role, name } }) => (role === 'generic' ? [] : tidy(name))));
    return { matches: shown.filter(({ element: { role, name } }) => role !== 'generic' || !controls.has(tidy(name))) };
  },

  recheck(desktop, { selector, match, leftMs }, { phase, at }) {
    const tree = treeFor({ desktop, leftMs }, selector);
    const now = tree.refresh(match.element!);
    if (now?.hwnd !== match.hwnd || !isInView(now) || !sameRect(now.bounds, match.rect) || !fits(selector, now))
      return 'changed';
    return checkEnabled(now) ?? ((phase === 'press' && tree.checkPointer?.(now, at)) || null);
  },

  explain(context, selector) {
    const rolesByName = new Map<string, Set<Role>>();
    const found = treeFor(context, selector).find((node) => {
      const name = tidy(node.name);
      if (name) rolesByName.set(name, (rolesByName.get(name) ?? new Set<Role>()).add(node.role));
      return fits(selector, node);
    });
    if (found.some(({ bounds }) => bounds === 'scrolled out of view'))
      return 'It is scrolled out of view. Scroll to it first.';
    if (found.some(isInView)) return selector.scope.within ? OUTSIDE_SCOPE : '';
    if (found.length > 0) return 'It is hidden. If it is in a menu, a list or a tab, open that first.';
    const wanted = typeof selector.name === 'string' ? selector.name : (selector.name?.source ?? '');
    const nearest = nearestNames(wanted, rolesByName.keys(), NEAREST_NAMES);
    if (nearest.length === 0) return 'Nothing in it has a name. Locate by picture.';
    return `The nearest names are ${nearest.map((name) => `${show(name)} (${[...rolesByName.get(name)!].join(', ')})`).join(', ')}.`;
  },
};

export const checkEnabled = ({ role, name, states }: Element): Refusal | null =>
  states.enabled
    ? null
    : inputBlocked(`the ${role} ${show(name)} is disabled. Wait until its program enables it, or close its dialog`);
