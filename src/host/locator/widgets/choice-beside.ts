// Many pages leave a combo box's field empty, and show the choice beside it.
import type { Rect } from '../../../contract.js';
import { hasRole, isInView, isWithin } from '../../../desktop/ports/index.js';
import { containsText } from '../../../engine/resolve/names.js';
import { FIELD_ROLES } from '../../../roles.js';
import type { Seen } from '../gesture.js';
import { isExactName } from './options.js';

/** The choice lies at most this far from the field. */
const BESIDE_PX = 48;

function gapPx(a: Rect, b: Rect): number {
  return Math.max(0, a.left - b.right, b.left - a.right) + Math.max(0, a.top - b.bottom, b.top - a.bottom);
}

/** Whether the name shows beside the box, and nearer to it than to any other empty field. `before` is the earlier text of the box's container. */
export function isShownBeside({ element, window, listed, container }: Seen, name: string, before: string): boolean {
  // A text in line with the box may have no element of its own.
  if (containsText(name, container[0]?.value ?? '') && !containsText(name, before)) return true;
  const inView = window.filter(isInView).filter(({ hwnd }) => hwnd === element?.hwnd);
  const fields = inView.filter(({ role, value }) => FIELD_ROLES.includes(role) && !value);
  const options = listed.map(({ key }) => key);
  return inView.some((text) => {
    if (
      !isExactName(name, text.name || text.value) ||
      FIELD_ROLES.includes(text.role) ||
      hasRole(text, 'option') ||
      isWithin(text, options)
    )
      return false;
    const [nearest] = fields.toSorted((a, b) => gapPx(a.bounds, text.bounds) - gapPx(b.bounds, text.bounds));
    return !!nearest && isWithin(nearest, [element!.key]) && gapPx(nearest.bounds, text.bounds) <= BESIDE_PX;
  });
}
