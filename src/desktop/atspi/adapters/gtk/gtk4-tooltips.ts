// GTK 4 gives a tooltip no role and no place. It is its window's last child, at that window's corner.
import type { Size } from '../../../../contract.js';
import { intersect } from '../../../../geometry.js';
import type { Ref } from '../../../linux/bus.js';
import { rectOfExtents } from '../../anchors.js';
import { hasPlace } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND } from '../../roles.js';

/** The tooltip of a top-level object. A title bar and the content lie at the corner too, but over no sibling. */
export function findGtk4Tooltip(reader: Reader, top: Ref): (Size & { ref: Ref }) | null {
  const { toolkit, children, inWindow: corner } = reader.ask([top], 'toolkit', 'children', 'inWindow')[0]!;
  if (toolkit !== 'GTK' || !corner || !children || children.length < 2) return null;
  const [ref, places] = [children.at(-1)!, reader.each(children, 'inWindow')];
  const own = places.pop();
  if (!hasPlace(own) || own[0] !== corner[0] || own[1] !== corner[1] || reader.one(ref, 'kind') !== KIND.panel)
    return null;
  const overlaps = places.some((each) => hasPlace(each) && intersect(rectOfExtents(each), rectOfExtents(own)));
  return overlaps ? { ref, width: own[2], height: own[3] } : null;
}
