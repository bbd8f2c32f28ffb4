// GTK 4, as it is from 4.10 on. It was tried in 4.18.
import { isDeepStrictEqual } from 'node:util';
import type { Rect } from '../../../../contract.js';
import { grow, heightOf, intersect, subtract, widthOf } from '../../../../geometry.js';
import type { Ref } from '../../../linux/bus.js';
import {
  ancestorsOf,
  type ElementStates,
  type ElementTraits,
  type HitRegion,
  type HitTest,
} from '../../../ports/index.js';
import { rectOfExtents } from '../../anchors.js';
import { lineageOf, MANY_CHILDREN, refsOf, type NodeSource, type TreeNode } from '../../node.js';
import { CALLS, hasPlace, isObject, STATE } from '../../protocol.js';
import { KIND, liesIn, LISTS, OPENERS } from '../../roles.js';
import { Describer } from '../base/describer.js';
import { allBut, HitTester } from '../base/hit-tester.js';
import type { Identity } from '../base/walker.js';
import { WidgetWalker } from '../widgets.js';
import { Gtk4Layout, isStackPage } from './gtk4-layout.js';
import { MAX_PADDING_PX } from './gtk4-offsets.js';

/** Extents can be off by the padding of the containers. */
const MARGIN_PX = 100;
const LEAST_ROOM_PX = 3;
/** Early versions name an object that has no name after its class. */
const CLASS_NAME = /^(Gtk|Adw)[A-Z]\w+$/;
const LABELLED = [KIND.pushButton, KIND.radioButton, KIND.menuItem, KIND.checkMenuItem, KIND.radioMenuItem];

const isSwitchRow = ({ kind, parent }: Pick<TreeNode, 'kind' | 'parent'>): boolean =>
  kind === KIND.checkBox && parent?.kind === KIND.list;

export class Gtk4Walker extends WidgetWalker {
  override isFlatTable(): boolean {
    return false;
  }

  /** The children that lie in or near the pane that scrolls them. One question for each spares those about all that is in it. */
  override childrenInView(container: TreeNode): Ref[] | null {
    const { reader } = this;
    const pane = ancestorsOf(container).find(({ kind }) => kind === KIND.scrollPane);
    const extents = pane && reader.one(pane.ref, 'inWindow');
    if (!hasPlace(extents)) return null;
    const [area, children] = [grow(rectOfExtents(extents), MARGIN_PX), reader.one(container.ref, 'children') ?? []];
    const places = reader.each(children, 'inWindow');
    // A stack's page has no extents of its own.
    return children.filter(
      (_, i) => places[i] === null || (hasPlace(places[i]) && intersect(rectOfExtents(places[i]), area)),
    );
  }

  /** GtkTreeView and GtkIconView tell nothing of what they show. Only early versions tell their classes. */
  protected override hidesRows({ name }: Identity): boolean {
    return /^Gtk(Tree|Icon)View$/.test(name);
  }

  protected override isNoName(name: string | null | undefined): boolean {
    return !name || CLASS_NAME.test(name);
  }

  protected override mayHaveLabel(kind: number, name: string): boolean {
    return super.mayHaveLabel(kind, name) || (!name && LABELLED.includes(kind));
  }

  protected override identify({ kind, name: given }: Identity, { ref, parent }: NodeSource, label: string): Identity {
    const { reader } = this;
    const childCount = reader.one(ref, 'childCount');
    const children = (): Ref[] => reader.one(ref, 'children') ?? [];
    const holdsOnly = (text: string): boolean => childCount === 1 && reader.each(children(), 'name')[0] === text;
    // A menu button takes the name of its open menu into its own.
    const holdsMenu = (text: string): boolean =>
      kind === KIND.pushButton &&
      reader.ask(children(), 'kind', 'name').some((child) => child.kind === KIND.menu && child.name === text);
    // Early versions put a field's label behind its own name.
    const own = label && given.endsWith(` ${label}`) ? given.slice(0, -label.length - 1) : given;
    // They also name a button after its label twice, the first time with the mark of its access key, if it has one.
    const half = /^(.+) \1$/.exec(own.replace('_', ''))?.[1];
    const name = CLASS_NAME.test(own)
      ? ''
      : half && (own.includes('_') || holdsOnly(half) || holdsMenu(half))
        ? half
        : own;
    // A menu button or a drop-down wraps a toggle button of the same name.
    const isWrapped = [KIND.pushButton, KIND.comboBox].includes(parent?.kind ?? 0);
    if (isWrapped && [KIND.pushButton, KIND.toggleButton].includes(kind)) return { kind: KIND.filler, name: '' };
    // A menu is named after what opens it, and is no item itself.
    if (kind === KIND.menu && name) return { kind: KIND.popupMenu, name };
    // A notebook's tabs are all named alike, and a stack's keep the mark of their access key.
    if (kind === KIND.pageTab || (kind === KIND.panel && name.includes('_') && isStackPage(reader, ref)))
      return { kind, name: name === 'Tab' ? '' : name.replace(/_(?=\S)/, '') };
    if (kind !== KIND.checkBox) return { kind, name };
    // A switch row of libadwaita stands for the switch in it. Any other switch is a check box that has no mark inside it.
    const isInOwnRow = !!parent && lineageOf(parent).some((each) => isSwitchRow(each) && each.name === name);
    if (isInOwnRow) return { kind: KIND.filler, name: '' };
    return { kind, name, otherRoles: !childCount || isSwitchRow({ kind, parent }) ? ['switch'] : [] };
  }
}

export class Gtk4Describer extends Describer {
  /** A widget in a disabled container calls itself enabled. */
  protected override statesOf(node: TreeNode): ElementStates {
    const states = super.statesOf(node);
    const enabled = lineageOf(node).every(({ ref }) => this.isEnabled(ref));
    return { ...states, enabled, password: states.password || this.hidesText(node) };
  }

  /** Early versions tell a menu button only by the button that it wraps, and a file chooser only by its class. */
  protected override traitsOf(node: TreeNode): ElementTraits {
    const { reader } = this;
    const traits = super.traitsOf(node);
    const [child] = (node.kind === KIND.pushButton && reader.one(node.ref, 'children')) || [];
    const wrapsButton = isObject(child) && [KIND.pushButton, KIND.toggleButton].includes(reader.one(child, 'kind')!);
    const isChooser = node.kind === KIND.filler && reader.one(node.ref, 'name') === 'GtkFileChooserWidget';
    // An entry row of libadwaita gives the focus to a text inside it that has no object.
    const hidesFocus = node.kind === KIND.text && LISTS.includes(node.parent?.kind ?? 0);
    const ofList = node.kind === KIND.comboBox && { virtualizesOptions: true };
    return { ...traits, ...ofList, hidesFocus, opensMenu: traits.opensMenu || wrapsButton, choosesFiles: isChooser };
  }

  /** A drop-down shows its choice in a label. A combo row of libadwaita shows its title first, and then a list of one item. */
  protected override choiceOf(node: TreeNode): string | undefined {
    const parts = this.walker.walk([node], { inViewOnly: true });
    const labels = parts.filter(({ ref, kind }) => kind === KIND.label && hasPlace(this.reader.one(ref, 'inWindow')));
    const shown = labels.filter((label) => !liesIn(label, KIND.listItem));
    const inRow = labels.find((label) => {
      const list = ancestorsOf(label).find(({ kind }) => kind === KIND.list);
      return list?.childCount === 1 && list.parent?.kind !== KIND.scrollPane && liesIn(list, KIND.comboBox);
    });
    const label = inRow ?? shown.find(({ name }) => name !== node.name) ?? shown[0];
    return super.choiceOf(node, label ? parts.filter(({ role }) => role !== 'option') : parts) ?? label?.name;
  }

  /** An entry that hides its text has an ordinary entry's role, and gives its real text. Only its layout has the dots. */
  private hidesText({ ref, kind }: TreeNode): boolean {
    if (kind !== KIND.text || !this.reader.one(ref, 'length')) return false;
    const [shown, real] = this.reader.callAll<string>([CALLS.shownCharacter(ref, 0), CALLS.text(ref, 1)]);
    return !!shown && /^[●•*∙✱✺]/.test(shown) && !shown.startsWith(real ?? '');
  }
}

export class Gtk4HitTester extends HitTester {
  /** Padding that cannot be told puts a widget further right and down than its box. So a press keeps off those two edges where it can. */
  protected override testIn(node: TreeNode, rect: Rect, anyPart: boolean): HitTest {
    const test = super.testIn(node, rect, anyPart);
    const edge = (size: number): number => Math.floor(Math.min(size / 3, MAX_PADDING_PX * this.layout.anchor.scale));
    const inner = { ...rect, left: rect.left + edge(widthOf(rect)), top: rect.top + edge(heightOf(rect)) };
    const clear = test.regions.reduce((parts, each) => parts.flatMap((part) => subtract(part, each.rect)), [inner]);
    const hasRoom = clear.some((part) => Math.min(widthOf(part), heightOf(part)) >= LEAST_ROOM_PX);
    return anyPart || !hasRoom ? test : { regions: [...test.regions, ...allBut(rect, inner, 'what lies beside it')] };
  }

  /** A hidden page of libadwaita's stack can list the child of the page that shows as its own. */
  protected override inFrontOf(node: TreeNode, siblings: readonly NodeSource[]): NodeSource[] {
    const later = super.inFrontOf(node, siblings);
    if (node.kind !== KIND.panel || node.childCount !== 1 || later.length > MANY_CHILDREN) return later;
    const [own, ...others] = this.reader.each(refsOf([node, ...later]), 'children');
    return later.filter((_, i) => !own?.length || !isDeepStrictEqual(others[i], own));
  }

  protected override regionsOf(nodes: readonly TreeNode[], area: Rect): HitRegion[] {
    const takers = nodes.filter((node) => !this.isOutline(node));
    return super.regionsOf(takers, area);
  }

  /** A dialog of libadwaita that slides up from the bottom draws its outline with an empty widget, which lets presses through. */
  private isOutline(node: TreeNode): boolean {
    const { reader } = this;
    const sheet = node.parent;
    if (!sheet || node.kind !== KIND.panel || sheet.kind !== KIND.panel || !liesIn(sheet, KIND.dialog)) return false;
    const [own, whole] = reader.each([node.ref, sheet.ref], 'inWindow');
    return (
      !reader.one(node.ref, 'childCount') && reader.has(sheet.ref, STATE.focusable) && isDeepStrictEqual(own, whole)
    );
  }

  /** A popover can hold any widgets. */
  protected override isInMenu(): boolean {
    return false;
  }

  /** A tab holds its label and its close button. */
  protected override drawsChildrenElsewhere({ kind }: TreeNode): boolean {
    return OPENERS.includes(kind);
  }

  /** An expander is filled by one box, whose first child is the title. */
  protected override contentsOfExpander(node: TreeNode, parts: readonly TreeNode[]): TreeNode[] {
    const box = parts.find(({ parent }) => parent === node);
    return parts.filter(({ parent }) => parent === box).slice(1);
  }

  /** The place of a character on the screen is not known. */
  protected override characterRects(): Rect[] {
    return [];
  }
}

export const gtk4 = { Walker: Gtk4Walker, Describer: Gtk4Describer, Layout: Gtk4Layout, HitTester: Gtk4HitTester };
