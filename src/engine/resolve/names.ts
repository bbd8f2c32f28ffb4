import { hasRole, type ElementNode } from '../../desktop/ports/index.js';
import { hasPattern } from '../../patterns.js';
import type { Role } from '../../roles.js';
import { invalid } from '../../validate.js';

export const tidy = (name: string): string => name.trim().replace(/\s+/g, ' ');

/** Soft hyphens, and marks that have no width or only set a direction. */
const INVISIBLE = /[\u00ad\u061c\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;

/** Makes equal what a reader cannot tell apart. Case and accents stay. */
export const fold = (text: string): string =>
  tidy(
    text
      .replace(INVISIBLE, '')
      .normalize('NFC')
      .replaceAll('…', '...')
      .replace(/[‘’‚ʼ]/g, "'")
      .replace(/[“”„]/g, '"')
      .replace(/[‐‑–−]/g, '-'),
  );

/** How well an element's name fits. Only the best of a search's matches count. */
export const FIT = { none: 0, part: 1, alias: 2, folded: 3, exact: 4 };

function compare(wanted: string | RegExp, name: string): number {
  const fits = (shape: (text: string) => string): boolean =>
    typeof wanted === 'string'
      ? shape(wanted).toLowerCase() === shape(name).toLowerCase()
      : hasPattern(shape(name), wanted);
  return fits(tidy) ? FIT.exact : fits(fold) ? FIT.folded : FIT.none;
}

export function fitOf({ name, role }: { name: string | RegExp | null; role: Role | null }, node: ElementNode): number {
  if (role !== null && !hasRole(node, role)) return FIT.none;
  if (name === null) return FIT.exact;
  // Without a role, the label in a row is the better match for its text than the row.
  const others = [node.alias, role === null ? undefined : node.content];
  const fitsAny = (texts: readonly (string | undefined)[]): boolean =>
    texts.some((text) => text && compare(name, text));
  const isPart = (): boolean => role !== null && fitsAny(node.parts ?? []);
  return compare(name, node.name) || (fitsAny(others) ? FIT.alias : isPart() ? FIT.part : FIT.none);
}

/** Whether a name is one of an element's own even in case. */
export const hasSameCase = (wanted: string, node: Pick<ElementNode, 'name' | 'alias' | 'content' | 'parts'>): boolean =>
  [node.name, node.alias, node.content, ...(node.parts ?? [])].some(
    (text) => text !== undefined && fold(text) === fold(wanted),
  );

/** Of names that differ only in case, those that are written as they were asked for win. */
export function preferSameCase<Node extends ElementNode>(
  wanted: string | RegExp | null,
  nodes: readonly Node[],
): Node[] {
  const exact = nodes.filter((node) => typeof wanted === 'string' && hasSameCase(wanted, node));
  return exact.length > 0 ? exact : [...nodes];
}

export const containsText = (wanted: string | RegExp, text: string): boolean =>
  typeof wanted === 'string'
    ? fold(text).toLowerCase().includes(fold(wanted).toLowerCase())
    : compare(wanted, text) > FIT.none;

export function checkPattern(name: string, value: unknown): string | RegExp {
  if (typeof value === 'string' || value instanceof RegExp) return value;
  throw invalid(name, value, 'a string or a RegExp');
}
