// A toolkit that has no adapter is read as AT-SPI describes it, as long as its places agree with each other.
import { grow, subtract } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { rectOfExtents, SLACK_PX, type Fit, type Pane } from '../anchors.js';
import { hasPlace, isObject, STATE } from '../protocol.js';
import type { Reader } from '../reader.js';
import { Layout } from './base/layout.js';

class CrossCheckedLayout extends Layout {
  /** All places count from that of the top-level object. If its children begin outside it, one of the two is wrong. */
  static override fit(reader: Reader, top: Ref, pane: Pane): Fit[] {
    const own = reader.one(top, 'onScreen');
    const shown = (reader.one(top, 'children') ?? []).filter((ref) => isObject(ref) && reader.has(ref, STATE.showing));
    const corners = reader
      .each(shown, 'onScreen')
      .filter(hasPlace)
      .map(([x, y]) => rectOfExtents([x, y, 1, 1]));
    const agrees =
      hasPlace(own) &&
      corners.slice(0, 1).every((each) => subtract(each, grow(rectOfExtents(own), SLACK_PX)).length === 0);
    return agrees ? super.fit(reader, top, pane) : [];
  }
}

export const unknownToolkit = { Layout: CrossCheckedLayout };
