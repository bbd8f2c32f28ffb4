import type { Point, Rect } from '../../../contract.js';
import type { Role } from '../../../roles.js';
import type { Ref } from '../../linux/bus.js';
import type { Cover, ElementQuery } from '../../ports/index.js';
import { toScreenRect, type Anchor, type Pane } from '../anchors.js';
import type { TreeNode } from '../node.js';
import { STATE, type Extents } from '../protocol.js';
import type { Reader } from '../reader.js';

/** Where an object is on the screen, before its containers cut it off. */
export interface Box {
  readonly rect: Rect;
  /** Where the toolkit leaves the place in doubt: all that the object may take up. `rect` is then the part that it surely does. */
  readonly outer?: Rect;
  /** The window that shows it, if that is known. */
  readonly pane?: Pane;
  /** Set for the outermost object of a popup, which the object's ancestors do not cut off. */
  readonly isPopup?: boolean;
}

/** A top-level object at one moment. */
export interface Scene {
  readonly reader: Reader;
  readonly anchor: Anchor;
  /** The window and its popups. */
  readonly panes: readonly Pane[];
}

/** What a program says of one object, before the toolkit's habits are allowed for. */
export interface Identity {
  readonly kind: number;
  readonly name: string;
  readonly otherRoles?: readonly Role[];
}

/** The habits of one toolkit. What is left out is as AT-SPI describes it. */
export interface Toolkit {
  /** Whether a container that is not shown has no shown descendant. A search can then leave it out. */
  readonly hidesChildren?: boolean;
  /** Whether a node that is shown has no shown descendant, as a closed menu. */
  isClosed?(reader: Reader, node: TreeNode): boolean;
  /** Where to ask `Collection` for the descendants that are showing: at the top, or at containers with many children. */
  readonly collection?: 'top' | 'large';
  /** A quick way to the children in view of a container with many, and perhaps a few more. Null where there is none. */
  childrenInView?(reader: Reader, container: TreeNode): Ref[] | null;
  /** Whether its tables have cells for children, and no rows. */
  readonly flatTables?: boolean;
  /** Whether a combo box's name is its choice, whatever name its program gave it. */
  readonly namesComboByChoice?: boolean;
  /** Whether any control with no name may have a label, and not only a field. */
  readonly labelsAnything?: boolean;
  /** Whether a control calls itself focused while the field to which it passes its focus has the keyboard. */
  readonly lendsFocus?: boolean;
  /** Whether an element of a page that lets clicks through lacks the state `showing`, wherever it is. */
  readonly showsOnlyPressable?: boolean;
  /** The kinds that can be in view without that state. They are asked for when nothing that has it matches. */
  readonly mayLackShowing?: readonly number[];
  /** For how long it may go on telling old places after a scroll. */
  readonly lagMs?: number;
  /** The most by which a control can reach beyond its extents, in the toolkit's pixels. */
  readonly padding?: Point;
  /** The questions that `boxOf` needs, so that they can be put to many objects at once. */
  readonly extents?: readonly ('onScreen' | 'inWindow')[];
  /** Ties a top-level object to a window, where its extents on the screen do not. */
  anchor?(reader: Reader, top: Ref, pane: Pane): Omit<Anchor, 'pane'> | null;
  identify?(
    identity: Identity & { childCount: number; firstChildName(): string },
    parent: TreeNode | null,
    label: string,
  ): Identity;
  isShown?(reader: Reader, node: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): boolean;
  boxOf?(scene: Scene, node: TreeNode): Box | null;
  /** The part of a table's box that its scroll bars leave, where those are not in the tree. */
  withoutBars?(scene: Scene, table: TreeNode, rect: Rect): Rect;
  /** The part of an open menu's screen rect in which `item` and its siblings can be pressed. */
  withoutArrows?(scene: Scene, item: TreeNode, menu: Rect): Rect;
  /** The cells of a sheet that a query can mean, as row and column. Null for those that are in view. */
  cellsNamed?(query: ElementQuery): [number, number][] | null;
  /** Whether a container lays its children side by side, so that none covers another. */
  tiles?(node: TreeNode): boolean;
  /** The siblings that may lie in front of a node. Default: those that follow it. */
  siblingsInFront?(reader: Reader, node: TreeNode, siblings: readonly Ref[]): Ref[] | null;
  /** The parts of a control's box in which it ignores a press. */
  deadParts?(scene: Scene, node: TreeNode, rect: Rect): Cover[];
  /** An object that takes every press in its window that is not in itself. */
  findGrab?(scene: Scene, node: TreeNode): Ref | null;
  /** Asks the program which object is at a screen point. Undefined where it cannot be asked about this node. */
  objectAt?(scene: Scene, node: TreeNode): ((at: Point) => Ref | null) | undefined;
  /** The same for a program that cannot name every object. Where it names none, the boxes of the node's siblings decide. */
  pick?(scene: Scene, node: TreeNode): ((at: Point) => Ref | null) | undefined;
  /** For a node that takes a press in only a part of its box: whether it does at a screen point. */
  takesPressAt?(scene: Scene, node: TreeNode): ((at: Point) => boolean) | undefined;
  /** The popup that shows a node outside any page or menu, where the tree does not tell that. */
  popupOf?(scene: Scene, node: TreeNode): Pane | undefined;
  /** The menu that a popup shows, where the tree leaves it out. `known` holds some of the program's objects. */
  findContextMenu?(reader: Reader, known: readonly Ref[], pane: Pane): Ref | null;
  /** Whether a node that lies outside its window, or has no box, is hidden that way, and not scrolled there. */
  isPutAway?(scene: Scene, node: TreeNode): boolean;
  /** The objects that all have to be enabled for a node to be so. Default: the node alone. */
  enabledBy?(reader: Reader, node: TreeNode): Ref[];
  /** Whether a node calls itself enabled even when its program has disabled it. */
  hidesDisabled?(node: TreeNode): boolean;
  /** Whether a field can go wrong when the keys of a path come before its program has come to rest. */
  takesPathsSlowly?(node: TreeNode): boolean;
  isPassword?(reader: Reader, node: TreeNode): boolean;
  isCheckable?(reader: Reader, node: TreeNode): boolean;
}

export const isShown = (toolkit: Toolkit, reader: Reader, node: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): boolean =>
  toolkit.isShown?.(reader, node) ?? reader.has(node.ref, STATE.showing);

/** GTK puts what is not mapped, or is scrolled away, at the least integer. */
const NOWHERE = -(2 ** 30);

export const hasPlace = (extents: Extents | null): extents is Extents =>
  extents !== null && extents[0] > NOWHERE && extents[2] > 0 && extents[3] > 0;

export function plainBoxOf({ reader, anchor, panes }: Scene, { ref }: Pick<TreeNode, 'ref'>): Box | null {
  const { onScreen, inWindow } = reader.ask([ref], 'onScreen', 'inWindow')[0]!;
  return hasPlace(onScreen) && inWindow ? toScreenRect(anchor, panes, onScreen, inWindow) : null;
}
