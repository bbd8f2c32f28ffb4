// Some parts of a window tell no elements, so a search that finds nothing there proves nothing.
import { ancestorsOf, isInView, type Desktop, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { areaOf, formatRect } from '../../geometry.js';
import type { Role } from '../../roles.js';
import { treeFor, type ElementSelector } from './element.js';
import { narrowToScope } from './scopes.js';
import { searchContextOf, type SearchRequest } from './search.js';
import type { SelectorBase } from './selector.js';

export const ROW_ROLES: readonly (Role | null)[] = [
  'cell',
  'list',
  'listitem',
  'option',
  'row',
  'table',
  'tree',
  'treeitem',
];
/** A part of fewer pixels is not worth telling of. */
const LARGE_PX = 200 * 200;
const MOST_TOLD = 3;

const placesOf = (parts: readonly Element[]): string =>
  parts
    .filter(isInView)
    .slice(0, MOST_TOLD)
    .map(({ bounds }) => formatRect(bounds))
    .join(' and ');

/** The outermost part of a selector that goes by the role of a list or of its rows. */
function findRowSelector(selector: SelectorBase): SelectorBase | undefined {
  const outer = selector.scope.parent && findRowSelector(selector.scope.parent);
  return outer ?? (ROW_ROLES.includes((selector as ElementSelector).role) ? selector : undefined);
}

export const asksForRows = (selector: SelectorBase): boolean => !!findRowSelector(selector);

/** A sentence about the lists in a selector's scope that tell no rows. */
export function describeUnreadableLists(desktop: Desktop, request: SearchRequest): string {
  const { selector } = request;
  const forRows = findRowSelector(selector);
  if (selector.kind !== 'element' || selector.scope.listOf || (!forRows && (selector as ElementSelector).role))
    return '';
  const whole = searchContextOf(desktop, request);
  treeFor(whole, selector).reuseLastReading?.();
  const context = narrowToScope(whole, forRows ?? selector);
  const wanted = ({ traits }: ElementNode): boolean => !!traits?.hidesRows;
  const places = placesOf(
    treeFor(context, selector).find({ wanted, under: context.under, inclusive: true, inViewOnly: true }),
  );
  return places && `The list at ${places} tells no rows. Locate in it by picture.`;
}

/** Whether an element that has nothing inside is worth telling of. */
export const isBlankPart = ({ role, name, bounds }: Element): boolean =>
  role === 'generic' && !name && typeof bounds !== 'string' && areaOf(bounds) >= LARGE_PX;

/** A sentence about the large parts of a window that have no name and nothing inside. */
export function describeBlankParts(desktop: Desktop, request: SearchRequest): string {
  const tree = treeFor(searchContextOf(desktop, request), request.selector);
  tree.reuseLastReading?.();
  const all = tree.find({ wanted: () => true, inViewOnly: true });
  const holders = new Set(all.flatMap((each) => ancestorsOf<ElementNode>(each).map(({ key }) => key)));
  const places = placesOf(all.filter((each) => isBlankPart(each) && !holders.has(each.key)));
  return places && ` The part at ${places} has no elements: locate in it by picture.`;
}
