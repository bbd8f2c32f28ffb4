// Which control's caption names a field.
import type { Hwnd, Rect } from '../../../contract.js';
import { areaOf, centreOf, contains } from '../../../geometry.js';
import type { Role } from '../../../roles.js';
import { unlessGone } from '../../ports/index.js';
import { styleOf, user32 } from '../libs/index.js';
import { boundsOf } from '../windows/windows.js';

const GW = { HWNDFIRST: 0, HWNDNEXT: 2, HWNDPREV: 3 };
const WS_VISIBLE = 0x10000000;
/** A label and its field may be out of line by this much. */
const SLACK_PX = 6;

/** `label` for a static control, and null for a control that has no caption. */
export type Captioned = (hwnd: Hwnd) => { readonly kind: Role | 'label'; caption(): string } | null;

/** A label's box can run on beneath its field, so only its corner counts. */
const isBeside = (label: Rect, field: Rect): boolean =>
  label.left < field.left - SLACK_PX && label.top >= field.top - SLACK_PX && label.top <= centreOf(field).y;

/** No more than the label's own height lies between them. */
const isAbove = (label: Rect, field: Rect): boolean =>
  label.top < field.top &&
  field.top - label.bottom <= label.bottom - label.top &&
  label.bottom <= field.top + SLACK_PX &&
  label.left <= field.right &&
  label.right >= field.left;

function siblingsOf(hwnd: Hwnd): { hwnd: Hwnd; box: Rect }[] {
  const siblings = [];
  for (let each = user32.GetWindow(hwnd, GW.HWNDFIRST) >>> 0; each; each = user32.GetWindow(each, GW.HWNDNEXT) >>> 0) {
    const box = each !== hwnd && styleOf(each) & WS_VISIBLE && unlessGone(() => boundsOf(each));
    if (box) siblings.push({ hwnd: each, box });
  }
  return siblings;
}

/**
 * By Windows' convention, a field's label is the static control just before it in the tab order. Many dialogs break that, so
 * a label that stands beside the field comes first. A check box beside the field, or the group around it, gives only an alias.
 */
export function labelsOf(field: Hwnd, captioned: Captioned): { name: string; alias?: string } {
  const before = user32.GetWindow(field, GW.HWNDPREV) >>> 0;
  const ordered = before && captioned(before)?.kind === 'label' ? captioned(before)!.caption() : '';
  const own = unlessGone(() => boundsOf(field));
  const box = ordered && unlessGone(() => boundsOf(before));
  if (!own || (box && isBeside(box, own))) return { name: ordered };

  const siblings = siblingsOf(field);
  const captionOf = (sibling: { hwnd: Hwnd } | undefined, ...kinds: (Role | 'label')[]): string => {
    const found = sibling && captioned(sibling.hwnd);
    return found && kinds.includes(found.kind) ? found.caption() : '';
  };
  const [left] = siblings.filter((each) => isBeside(each.box, own)).sort((a, b) => b.box.left - a.box.left);
  const above = (): string =>
    siblings
      .filter((each) => isAbove(each.box, own))
      .map((each) => captionOf(each, 'label'))
      .find(Boolean) ?? '';
  const name =
    box && isAbove(box, own) && !captionOf(left, 'label') ? ordered : captionOf(left, 'label') || ordered || above();
  if (name) return { name, alias: (name !== ordered && ordered) || undefined };
  const groups = siblings
    .filter((each) => contains(each.box, centreOf(own)))
    .sort((a, b) => areaOf(a.box) - areaOf(b.box));
  return {
    name,
    alias: captionOf(left, 'checkbox', 'radio') || groups.map((each) => captionOf(each, 'group')).find(Boolean),
  };
}
