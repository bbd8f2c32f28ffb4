// Reads an element as UI Automation describes it. Each framework's adapter overrides what that framework tells differently.
import type { Rect } from '../../../../contract.js';
import { COMPOSITE_ROLES, type Role } from '../../../../roles.js';
import type { Element, ElementNode, ElementStates, ElementTraits } from '../../../ports/index.js';
import { HEADING_LEVEL, TOGGLE_STATE } from '../constants.js';
import { childrenOf, hasType, isExpanded, rectOf, type Item } from '../item.js';
import { rolesOfType } from '../roles.js';

export class Adapter {
  /** The main role comes first. */
  rolesOf(item: Item): Role[] {
    const { ControlType, ValueIsReadOnly, ToggleToggleState, HeadingLevel = 0, GridItemRow, children } = item.snapshot;
    // Qt has no bar of headers, and gives that bar's type to each header.
    if (hasType(item, 'Header') && children.length === 0) return ['columnheader'];
    if (hasType(item, 'Document') && ValueIsReadOnly === false) return ['textbox'];
    if (hasType(item, 'Button') && ToggleToggleState !== undefined) return ['button', 'switch'];
    if (hasType(item, 'Text') && HeadingLevel > HEADING_LEVEL.None) return ['heading'];
    if (hasType(item, 'Custom') && GridItemRow !== undefined) return ['cell'];
    return rolesOfType(ControlType);
  }

  nameOf({ snapshot }: Item): Pick<ElementNode, 'name' | 'alias'> {
    return { name: snapshot.Name ?? '' };
  }

  statesOf(item: Item, role: Role): ElementStates {
    const own = item.snapshot;
    const { ToggleToggleState: toggle, SelectionItemIsSelected: selected, ValueIsReadOnly: isReadOnly } = own;
    const isField = role === 'textbox' || COMPOSITE_ROLES.includes(role);
    const expanded = isExpanded(item);
    return {
      enabled: own.IsEnabled !== false,
      password: own.IsPassword === true,
      focused: own.HasKeyboardFocus,
      // A radio button tells its state as a selection.
      ...(hasType(item, 'RadioButton') ? { checked: selected } : { selected }),
      ...(toggle !== undefined &&
        (toggle === TOGGLE_STATE.Indeterminate ? { mixed: true } : { checked: toggle === TOGGLE_STATE.On })),
      ...(expanded !== undefined && { expanded }),
      ...(isField && isReadOnly !== undefined && { editable: !isReadOnly }),
      ...(hasType(item, 'Document') && role === 'textbox' && { multiline: true }),
    };
  }

  traitsOf(item: Item, _role: Role, { multiline }: ElementStates): ElementTraits {
    return { takesTab: multiline, takesPress: hasType(item, 'ScrollBar') };
  }

  valueOf({ snapshot: own }: Item, role: Role): Pick<Element, 'value' | 'range'> {
    // A link's Value is its address.
    if (role === 'link') return {};
    const { RangeValueValue: now, RangeValueMinimum: min = -Infinity, RangeValueMaximum: max = Infinity } = own;
    const hasRange = now !== undefined && (role !== 'slider' || Number.isFinite(max - min));
    // A rich edit control ends its lines with a carriage return alone.
    const text = own.ValueValue?.replace(/\r(?!\n)/g, '\n');
    return {
      value: text ?? own.Selection?.join(', ') ?? now?.toString(),
      ...(hasRange && { range: { min, max, now } }),
    };
  }

  /** A heading's level, from 1. */
  levelOf({ snapshot: { HeadingLevel = 0 } }: Item): number | undefined {
    return HeadingLevel > HEADING_LEVEL.None ? HeadingLevel - HEADING_LEVEL.None : undefined;
  }

  positionOf(_item: Item, _role: Role): Element['position'] {
    return undefined;
  }

  /** Whether searches pass over the element, though not over its children. */
  isLeftOut(_item: Item): boolean {
    return false;
  }

  /** On the screen. Null for an element that tells no place. An open item of a tree can take in its items, and is cut down to its own line. */
  boxOf(item: Item): Rect | null {
    const box = rectOf(item.snapshot);
    if (!box || !hasType(item, 'TreeItem')) return box;
    const innerTops = (outer: Item): number[] =>
      childrenOf(outer).flatMap((each) =>
        hasType(each, 'TreeItem') ? (rectOf(each.snapshot)?.top ?? []) : hasType(each, 'Group') ? innerTops(each) : [],
      );
    const tops = innerTops(item);
    // Where the rects are clipped, the item's own line may have scrolled out of view.
    if (tops.includes(box.top)) return null;
    return {
      ...box,
      bottom: tops.reduce((bottom, top) => (top > box.top ? Math.min(bottom, top - 1) : bottom), box.bottom),
    };
  }

  /** Whether its children show only within its box. */
  clipsChildren(item: Item): boolean {
    return !hasType(item, 'ComboBox', 'MenuItem', 'TabItem', 'TreeItem');
  }

  /** Where the Scroll pattern cannot be read, the types that usually scroll are taken to. */
  scrolls(item: Item): boolean {
    const { ScrollHorizontallyScrollable: across, ScrollVerticallyScrollable: down } = item.snapshot;
    const isOpenList = hasType(item, 'ComboBox') && !!isExpanded(item);
    return !!across || (down ?? (isOpenList || hasType(item, 'List', 'Tree', 'DataGrid', 'Table', 'Document')));
  }

  /** For an element in a pane that scrolls, which does not show and whose box does not tell why: whether it is not just hidden. */
  isScrolledAway(_item: Item): boolean {
    return false;
  }

  /** Whether the element is drawn by another process than the one that answers, so that the answers lag the screen. */
  lags(_item: Item): boolean {
    return false;
  }
}
