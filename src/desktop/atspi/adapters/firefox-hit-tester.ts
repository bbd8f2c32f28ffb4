// Firefox 153 answers a hit test from the boxes of its objects. It knows nothing there of scroll bars or stretched links.
import type { Point, Rect } from '../../../contract.js';
import { heightOf, intersect } from '../../../geometry.js';
import { show } from '../../../validate.js';
import { systemClock } from '../../clock.js';
import type { Bus, Ref } from '../../linux/bus.js';
import { ancestorsOf, partAt, type Hit, type HitRegion, type HitTest } from '../../ports/index.js';
import { scaleExtents } from '../anchors.js';
import { lineageOf, refsOf, type TreeNode } from '../node.js';
import { CALLS, keyOf, STATE } from '../protocol.js';
import { KIND, liesIn } from '../roles.js';
import { isHitIn } from './base/hit-tester.js';
import { zoomedDocumentsOf, zoomPoint } from './firefox-frames.js';
import { pageOf, PageHitTester } from './pages.js';

/** An overlay scroll bar comes out over the content whenever the pointer moves in its pane. */
const BAR_PX = 12;
/** An element that is lower than this is a row or a control, and no pane. */
const LEAST_PANE_PX = 48;
/** Firefox shows a link's address 80 ms after the pointer has reached the link. */
const ADDRESS_DELAY_MS = 100;
/** The status bar is a child of one of this many ancestors of the page. */
const STATUS_LEVELS = 3;

/** The link that the last press on each connection was meant for. */
const pressedLinks = new WeakMap<Bus, string>();

/** The status bar also has sentences, such as "Waiting for example.org…". */
const isAddress = (text: string): boolean => /^\S*[:/.]/.test(text) && !text.endsWith('…');

/** The status bar can leave out the scheme, `www.` and a last slash, and it decodes escapes. */
function isSameAddress(shown: string, address: string | null): boolean {
  const trim = (text: string): string =>
    encodeURI(text.replace(/^https?:\/\/(www\.)?|\/$/g, '')).replaceAll('%25', '%');
  return address !== null && trim(shown) === trim(address);
}

export class FirefoxHitTester extends PageHitTester {
  /** In a page that has a link, the status bar gets its time to tell whether the pointer is on one. */
  override settle(node: TreeNode, isStillMatch?: () => boolean): boolean {
    const page = pageOf(node);
    if (page && this.linksOf(page, 1).length > 0) {
      this.waitForPage();
      systemClock.sleepUntil(systemClock.now() + ADDRESS_DELAY_MS);
    }
    return super.settle(node, isStillMatch);
  }

  protected override testIn(node: TreeNode, rect: Rect, anyPart: boolean): HitTest {
    const [test, page] = [super.testIn(node, rect, anyPart), pageOf(node)];
    if (!page) return test;
    return {
      ...test,
      regions: [...test.regions, ...this.scrollBarsOver(node, rect)],
      hitUnderPointer: (at) => this.findLinkUnderPointer(page, node, at),
    };
  }

  /** The page is asked whether the point lies in a zoomed iframe, and the iframe's document what lies there. */
  protected override objectAt(page: TreeNode, node: TreeNode, at: Point): Ref | undefined {
    let [found, point] = [this.descend(page, at), at];
    for (const { document, zoom } of zoomedDocumentsOf(this.reader, node).reverse()) {
      if (!found || !isHitIn(this.hitOnObject(node, found), document.parent!)) break;
      const told = scaleExtents(this.layout.anchor, this.reader.one(document.ref, 'onScreen')!);
      point = zoomPoint(point, told, 1 / zoom);
      found = this.descend(document, point);
    }
    return found;
  }

  /** Firefox does not tell what scrolls, but lets each such pane take the focus. */
  private scrollBarsOver(node: TreeNode, rect: Rect): HitRegion[] {
    const { layout, reader } = this;
    const { scale } = layout.anchor;
    const barPx = Math.round(BAR_PX * scale);
    const lineage = lineageOf(node).filter((each) => each.kind === KIND.documentWeb || liesIn(each, KIND.documentWeb));
    return lineage.slice(1).flatMap((pane, i) => {
      const box = reader.has(pane.ref, STATE.focusable) && pane.kind !== KIND.link && layout.boxOf(pane)?.rect;
      if (!box || heightOf(box) < LEAST_PANE_PX * scale) return [];
      const contents = lineage.slice(0, i + 1).flatMap((each) => layout.boxOf(each)?.rect ?? []);
      const scrollsAcross = contents.some(({ left, right }) => left < box.left - barPx || right > box.right + barPx);
      const bars = [
        { ...box, left: box.right - barPx + 1 },
        ...(scrollsAcross ? [{ ...box, top: box.bottom - barPx + 1 }] : []),
      ];
      return bars.filter((bar) => intersect(bar, rect)).map((bar) => partAt(bar, 'the scroll bar of its pane'));
    });
  }

  /** The link whose address the status bar shows, unless the point lies in that link's own box. */
  private findLinkUnderPointer(page: TreeNode, node: TreeNode, at: Point): Hit | null {
    const { reader } = this;
    const cover = this.findShownLink(page, node, at);
    if (!cover) pressedLinks.set(reader.bus, lineageOf(node).find(({ kind }) => kind === KIND.link)?.key ?? '');
    return cover;
  }

  private findShownLink(page: TreeNode, node: TreeNode, at: Point): Hit | null {
    const { reader } = this;
    const shown = this.readStatus(page);
    if (!shown || !isAddress(shown)) return null;
    const found = this.objectAt(page, node, at);
    const hit = found && this.hitOnObject(node, found);
    const path = hit?.is === 'element' ? (hit.path as TreeNode[]) : lineageOf(node);
    const own = refsOf(path.filter(({ kind }) => kind === KIND.link));
    const isShown = (link: Ref): boolean => isSameAddress(shown, reader.one(link, 'address'));
    if (own.some(isShown)) return null;
    const links = this.linksOf(page);
    reader.ask(links, 'address');
    const link = links.find(isShown);
    // A link that has got the focus from a key shows its address wherever the pointer is.
    const hasKeyFocus = (ref: Ref): boolean =>
      reader.has(ref, STATE.focused) && pressedLinks.get(reader.bus) !== keyOf(ref);
    if (links.filter(isShown).some(hasKeyFocus)) return null;
    // An address can be shown in a form that no link has, as a foreign domain's is. It is then taken for the target's own.
    if (!link && own.length > 0) return null;
    const name = link && reader.one(link, 'name');
    return { is: 'part', name: name ? `the link ${show(name)}` : `a link to ${show(shown)}` };
  }

  private readStatus(page: TreeNode): string | null {
    const { reader } = this;
    const siblings = reader
      .each(refsOf(ancestorsOf(page).slice(0, STATUS_LEVELS)), 'children')
      .flatMap((refs) => refs ?? []);
    const kinds = reader.each(siblings, 'kind');
    const bar = siblings.find((ref, i) => kinds[i] === KIND.statusBar && reader.has(ref, STATE.showing));
    return bar ? (reader.texts([bar])[0] ?? null) : null;
  }

  /** A link whose own box is out of view can still stretch into it. A `limit` of 0 asks for all. */
  private linksOf(page: TreeNode, limit: number = 0): Ref[] {
    return this.reader.call<Ref[]>(CALLS.showing(page.ref, [KIND.link], STATE.visible, limit)) ?? [];
  }
}
