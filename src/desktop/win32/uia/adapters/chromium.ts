// Chromium, and so Edge, Electron and WebView2, after `AXPlatformNodeWin`.
import { FIELD_ROLES, type Role } from '../../../../roles.js';
import type { Element, ElementStates, ElementTraits } from '../../../ports/index.js';
import { hasType, isInside, type Item } from '../item.js';
import { Adapter } from './base.js';

/** The roles that a control type does not tell apart: rows, cells and headers are all DataItem, and alerts and headings Text. */
const BY_ARIA_ROLE: Readonly<Record<string, Role[]>> = {
  alert: ['alert'],
  columnheader: ['columnheader'],
  description: ['generic'],
  gridcell: ['cell'],
  heading: ['heading'],
  listitem: ['listitem'],
  menuitemcheckbox: ['menuitem', 'checkbox'],
  menuitemradio: ['menuitem', 'radio'],
  option: ['option', 'listitem'],
  row: ['row'],
  rowheader: ['cell'],
  tabpanel: ['tabpanel'],
};
const ROLES_WITH_VALUE: readonly Role[] = [...FIELD_ROLES, 'slider', 'progressbar'];

const isInPage = (item: Item): boolean => hasType(item, 'Document') || isInside(item, 'Document');

const ariaOf = ({ snapshot }: Item, name: string): string | undefined =>
  snapshot.AriaProperties?.split(';')
    .find((each) => each.startsWith(`${name}=`))
    ?.slice(name.length + 1);

export class ChromiumAdapter extends Adapter {
  override rolesOf(item: Item): Role[] {
    const { AriaRole: aria = '' } = item.snapshot;
    if (aria === 'alert' && hasType(item, 'Window')) return ['dialog', 'alert'];
    // The options of a `select` call themselves the items of a list.
    if (aria === 'listitem' && isInside(item, 'ComboBox')) return BY_ARIA_ROLE.option!;
    if (aria === 'treeitem' && isInside(item, 'DataGrid')) return ['row', 'treeitem'];
    // A `summary` can call itself a heading.
    return Object.hasOwn(BY_ARIA_ROLE, aria) && !hasType(item, 'Button') ? BY_ARIA_ROLE[aria]! : super.rolesOf(item);
  }

  /** A `textarea` is an Edit like any other. A `select` has a Value that is not read-only, but no text to edit. */
  override statesOf(item: Item, role: Role): ElementStates {
    const states = super.statesOf(item, role);
    if (role === 'combobox' && item.snapshot.IsTextPatternAvailable === false)
      return { ...states, editable: undefined };
    return role === 'textbox' && ariaOf(item, 'multiline') === 'true' ? { ...states, multiline: true } : states;
  }

  /** The open list of a `select` is a window with a page of its own, in which no hit test names an option. */
  override traitsOf(item: Item, role: Role, states: ElementStates): ElementTraits {
    const popup = ariaOf(item, 'haspopup');
    return {
      ...super.traitsOf(item, role, states),
      takesTab: false,
      isInPage: isInPage(item),
      needsHover: isInPage(item),
      keyboardOnly: role === 'combobox' && !states.editable && popup === 'menu',
      filtersOptions: ['list', 'both'].includes(ariaOf(item, 'autocomplete') ?? ''),
      opensMenu: role !== 'combobox' && (popup === 'menu' || popup === 'true'),
    };
  }

  /** A document's Value is its address, and whatever can be read-only has an empty one. */
  override valueOf(item: Item, role: Role): Pick<Element, 'value' | 'range'> {
    return ROLES_WITH_VALUE.includes(role) ? super.valueOf(item, role) : {};
  }

  /** In a page, content can overflow its parent, or be placed anywhere. */
  override clipsChildren(item: Item): boolean {
    return isInPage(item) ? hasType(item, 'Document') || this.scrolls(item) : super.clipsChildren(item);
  }

  /** A page's lists and tables seldom scroll themselves, and have the Scroll pattern if they do. */
  override scrolls(item: Item): boolean {
    const { ScrollHorizontallyScrollable: across, ScrollVerticallyScrollable: down } = item.snapshot;
    return isInPage(item) && !hasType(item, 'Document') ? !!(across || down) : super.scrolls(item);
  }

  /** `IsUIAControl` leaves what is invisible out of the control view. */
  override isScrolledAway(item: Item): boolean {
    return isInPage(item) && !!item.snapshot.IsOffscreen;
  }

  /** `CachingAsyncHitTest` starts the true test, and meanwhile gives the last result if that holds the point, or else a guess. */
  override lags(item: Item): boolean {
    return isInPage(item);
  }
}
