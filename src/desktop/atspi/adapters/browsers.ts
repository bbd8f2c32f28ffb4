// Chromium 156 and Firefox 153.
import { areaOf, heightOf, sameRect, union, widthOf } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { ancestorsOf } from '../../ports/index.js';
import { rectOfExtents, type Pane } from '../anchors.js';
import type { TreeNode } from '../node.js';
import { CALLS, hasPlace, RELATION, STATE } from '../protocol.js';
import type { Reader } from '../reader.js';
import { CHECK_BOXES, KIND, liesIn } from '../roles.js';
import { Layout, type Box, type Placement } from './base/layout.js';
import { Walker, type Identity, type Search } from './base/walker.js';
import { ChromiumHitTester } from './chromium-hit-tester.js';
import { zoomedDocumentsOf, zoomRect } from './firefox-frames.js';
import { FirefoxHitTester } from './firefox-hit-tester.js';
import { PageDescriber } from './page-fields.js';
import { pageOf } from './pages.js';

/** A check box that is no thicker than the first, or further left of its window than the second, is not meant to be seen. */
const [THIN_PX, FAR_PX] = [4, 900];
/** The rest of the window of one of Firefox's panels is its shadow. */
const PANEL_SHARE = 0.8;
const MESSAGES = [KIND.heading, KIND.alert, KIND.notification, KIND.statusBar];

/** A page that draws a check box itself puts the real one away, and leaves the press to the label that holds or names it. */
function labelOf(reader: Reader, { ref, kind, parent }: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): Ref | undefined {
  if (!CHECK_BOXES.includes(kind)) return undefined;
  const label = parent?.kind === KIND.label ? parent.ref : reader.related(ref, RELATION.labelledBy)[0];
  return label && reader.one(label, 'kind') === KIND.label ? label : undefined;
}

class BrowserWalker extends Walker {
  /** The kinds that can be in view without the state `showing`. They are asked for when nothing that has it matches. */
  protected readonly unshownKinds: readonly number[] = CHECK_BOXES;

  override isShown(node: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): boolean {
    const label = !super.isShown(node) && this.reader.has(node.ref, STATE.visible) && labelOf(this.reader, node);
    return super.isShown(label ? { ...node, ref: label } : node);
  }

  protected override descendantsInView(node: TreeNode, { kinds, wanted }: Search): TreeNode[] | null {
    const refs = this.reader.call<Ref[]>(CALLS.showing(node.ref, kinds ?? []));
    const shown = refs && this.readDescendants(node, refs, kinds);
    const others = this.unshownKinds.filter((kind) => !kinds || kinds.includes(kind));
    if (!shown || shown.some(wanted) || others.length === 0) return shown;
    const unshown = this.reader.call<Ref[]>(CALLS.showing(node.ref, others, STATE.visible)) ?? [];
    return [...shown, ...this.readDescendants(node, unshown, kinds)];
  }
}

class BrowserLayout extends Layout {
  protected override measure(node: TreeNode): Box | null {
    const [own, { pane, scale }] = [this.measureObject(node), this.anchor];
    const isPutAway =
      !own ||
      Math.min(widthOf(own.rect), heightOf(own.rect)) <= THIN_PX * scale ||
      own.rect.right < pane.bounds.left - FAR_PX;
    const label = isPutAway && labelOf(this.reader, node);
    return (label && this.measureObject({ ...node, ref: label })) || own;
  }

  protected measureObject(node: TreeNode): Box | null {
    return super.measure(node);
  }
}

class ChromiumLayout extends BrowserLayout {
  protected override readonly lagMs: number = 150;
  protected override readonly notchPx: number = 120;

  /** Chromium scales its own controls, but gives a page's elements in the screen's pixels. */
  protected override measureObject(node: TreeNode): Box | null {
    if (!pageOf(node)) return super.measureObject(node);
    const extents = this.reader.one(node.ref, 'onScreen');
    return hasPlace(extents) ? { rect: rectOfExtents(extents) } : null;
  }
}

/** In Firefox, an element of a page that lets clicks through lacks the state `showing`, wherever it is. */
class FirefoxWalker extends BrowserWalker {
  protected override readonly unshownKinds: readonly number[] = [...CHECK_BOXES, KIND.pushButton, ...MESSAGES];

  /** Firefox takes an item's bullet into its name. */
  protected override identify(given: Identity): Identity {
    const name = given.kind === KIND.listItem ? given.name.replace(/^[•◦▪■] /, '') : given.name;
    return name === given.name ? given : { ...given, name, alias: given.name };
  }
}

class FirefoxLayout extends BrowserLayout {
  protected override readonly lagMs: number = 150;

  /** Only the status bar tells of a stretched link. */
  override place(node: TreeNode): Placement {
    const placement = super.place(node);
    // Firefox begins to gather a page's places at the first question about one.
    if (node.kind === KIND.documentWeb && this.walker.isShown(node) && !this.boxOf(node))
      this.reader.doubt('a page has not told its place yet', null);
    return pageOf(node) ? { ...placement, traits: { ...placement.traits, needsHover: true } } : placement;
  }

  protected override measureObject(node: TreeNode): Box | null {
    let box = super.measureObject(node);
    for (const { document, zoom } of zoomedDocumentsOf(this.reader, node))
      box &&= { ...box, rect: zoomRect(box.rect, super.measureObject(document)!.rect, zoom) };
    return box;
  }

  /** A panel, such as the offer to save a password, is a window of its own, and an ordinary child in the tree. */
  protected override paneOf(node: TreeNode): Pane {
    const popups = liesIn(node, KIND.documentWeb) ? [] : this.panes.filter((pane) => pane !== this.anchor.pane);
    const boxes = popups.length > 0 ? ancestorsOf(node).flatMap((each) => this.measureObject(each)?.rect ?? []) : [];
    const isFilled = ({ bounds }: Pane): boolean =>
      boxes.some((box) => sameRect(union([box, bounds]), bounds) && areaOf(box) >= PANEL_SHARE * areaOf(bounds));
    return popups.find(isFilled) ?? this.anchor.pane;
  }

  /** What has no room may have collapsed, and what is not opaque may have faded out, unless it is a greyed control. */
  protected override isDrawnUnshown({ ref }: TreeNode, containers: readonly TreeNode[]): boolean {
    const { reader } = this;
    const page = containers.findLastIndex(({ kind }) => kind === KIND.documentWeb);
    return (
      page >= 0 &&
      reader.has(containers[page]!.ref, STATE.showing) &&
      reader.has(ref, STATE.visible) &&
      (reader.has(ref, STATE.opaque) || !reader.has(ref, STATE.enabled)) &&
      containers.slice(0, page).every((each) => this.boxOf(each) && reader.has(each.ref, STATE.opaque))
    );
  }
}

const browser = { Walker: BrowserWalker, Describer: PageDescriber };
export const chromium = { ...browser, Layout: ChromiumLayout, HitTester: ChromiumHitTester };
export const firefox = { ...browser, Walker: FirefoxWalker, Layout: FirefoxLayout, HitTester: FirefoxHitTester };
