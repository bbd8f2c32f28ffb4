import type { Hwnd } from '../../../contract.js';
import { isRefusal, MousewrightError } from '../../../errors.js';
import { centreOf } from '../../../geometry.js';
import {
  isInView,
  testOf,
  unknownHitTest,
  unlessGone,
  type Element,
  type ElementQuery,
  type ElementTree,
  type HitTest,
  type ScrollBox,
} from '../../ports/index.js';
import { findCoveringControls } from '../elements/covers.js';
import { user32 } from '../libs/index.js';
import { readFrame } from '../windows/frame.js';
import { win32Windows } from '../windows/windows.js';
import { CONTROL_TYPE } from './constants.js';
import { boxOf, typesWithout } from './describe.js';
import { findOverlaps, hitOf } from './hit-test.js';
import { lineageOf, nodesOf, type UiaHandle, type UiaNode } from './nodes.js';
import type { Request } from './protocol.js';
import { findProviders } from './providers.js';
import type { Budget, Reader } from './reader.js';

/** Where the Scroll pattern cannot be read, these are taken to scroll. */
const SCROLLERS = [
  CONTROL_TYPE.List,
  CONTROL_TYPE.Tree,
  CONTROL_TYPE.DataGrid,
  CONTROL_TYPE.Table,
  CONTROL_TYPE.Document,
];

const isOwn = ({ handle }: Element): boolean => 'provider' in (handle as object);

/** One window's and its popups' elements from UI Automation, together with their classic controls and menus. */
export class UiaTree implements ElementTree {
  /** The latest reading of each provider, and of each single element. */
  private readonly subtrees: Map<Hwnd, UiaNode[]> = new Map();
  private readonly lineages: Map<string, UiaNode> = new Map();
  /** The readings from which no element is left out. They serve each further search, such as that inside a parent. */
  private readonly wholeReadings: Map<string, { nodes: UiaNode[]; withValues: boolean }> = new Map();

  /** `limitMs` holds for a time without any answer, and `budget` for all reads together. */
  constructor(
    private readonly reader: Reader,
    private readonly classic: ElementTree,
    private readonly hwnd: Hwnd,
    private readonly limitMs: number,
    private readonly budget: Budget,
  ) {}

  find(query: ElementQuery): Element[] {
    const classic = this.classic.find(query);
    try {
      const own = this.findInProviders(query);
      return [...classic.filter(({ key }) => !own.has(key)), ...[...own.values()].filter(testOf(query))];
    } catch (error) {
      // A classic control in view wins over a provider's element, so a search for one does without a provider that fails.
      const isAnswered = query.inViewOnly && !query.withIds && classic.some(isInView);
      if (isAnswered && isRefusal(error) && ['INPUT_BLOCKED', 'TIMEOUT'].includes(error.code)) return classic;
      throw error;
    }
  }

  refresh(element: Element): Element | null {
    return isOwn(element) ? this.reread(element, false) : this.classic.refresh(element);
  }

  read(element: Element): Element | null {
    return isOwn(element) ? this.reread(element, true) : this.classic.read(element);
  }

  hitTest(element: Element, options: { anyPart: boolean }): HitTest {
    if (!isOwn(element)) return this.classic.hitTest(element, options);
    const { reader, limitMs, budget } = this;
    const { provider, key } = element.handle as UiaHandle;
    const node = this.nodeOf(element);
    if (!node?.shown) return unknownHitTest('it tells no place for the element');
    const regions = findCoveringControls(provider, element.hwnd, node.shown, { limitMs });
    if (reader.ask({ type: 'point', at: centreOf(node.shown), limitMs }, budget) !== 'not implemented') {
      const hitAt: HitTest['hitAt'] = (at) => {
        // Another window in the way is for the check of windows to find, after the target has been raised.
        if (win32Windows.coverAt(element.hwnd, at) !== null) return null;
        const found = reader.ask({ type: 'point', at, limitMs }, budget);
        return hitOf(node, found === 'not implemented' ? null : found);
      };
      return { regions, hitAt };
    }
    if (readFrame(provider).scale !== 1)
      throw new MousewrightError(
        'UNSUPPORTED',
        'The system stretches this window, and cannot confirm where its elements are. Locate by picture.',
      );
    const known = this.subtrees.get(provider);
    const nodes = known && !known[0]?.snapshot.isFiltered ? known : this.readAround(element, false);
    const own = nodes.find(({ snapshot }) => snapshot.key === key);
    return own
      ? { regions: [...regions, ...findOverlaps(own, nodes)] }
      : unknownHitTest('the element has left its window');
  }

  scrollBoxes(element: Element): ScrollBox[] {
    if (!isOwn(element)) return this.classic.scrollBoxes(element);
    return lineageOf(this.nodeOf(element)).map(({ element, snapshot, viewport }) => {
      const {
        ScrollHorizontallyScrollable: across,
        ScrollVerticallyScrollable: down,
        ControlType: type = 0,
      } = snapshot;
      const scrolls = across || (down ?? SCROLLERS.includes(type));
      return { key: element.key, box: boxOf(snapshot), viewport, ...(scrolls && { bars: {}, element }) };
    });
  }

  private findInProviders({ under, role, withValues = false }: ElementQuery): Map<string, Element> {
    const without = under ? [] : typesWithout(role);
    const elements = new Map<string, Element>();
    // An element that shows in a popup can be listed under its opener too. The popup's reading comes later, and wins.
    for (const top of [this.hwnd, ...win32Windows.popups(win32Windows.root(this.hwnd))]) {
      const providers = unlessGone(() => findProviders(top, this.limitMs)) ?? [];
      if (providers.length === 0 || this.reader.whyUnavailable(this.budget.endMs) !== null) continue;
      for (const { element, isListed } of providers.flatMap((each) => this.readSubtree(each, top, withValues, without)))
        if (isListed) elements.set(element.key, element);
    }
    return elements;
  }

  private ask(request: Request & { hwnd: Hwnd }, top: Hwnd): UiaNode[] {
    try {
      const snapshot = this.reader.ask(request, this.budget);
      if (!snapshot || snapshot === 'not implemented') return [];
      return unlessGone(() => nodesOf(snapshot, request.hwnd, top, this.limitMs)) ?? [];
    } catch (error) {
      // A provider that has died fails in many ways.
      if (user32.IsWindow(request.hwnd)) throw error;
      return [];
    }
  }

  private readAround({ handle, hwnd: top }: Element, withValues: boolean): UiaNode[] {
    const { provider, key } = handle as UiaHandle;
    return this.ask({ type: 'subtree', hwnd: provider, withValues, around: key, limitMs: this.limitMs }, top);
  }

  private readSubtree(provider: Hwnd, top: Hwnd, withValues: boolean, without: number[]): UiaNode[] {
    const key = `${provider} in ${top}`;
    const known = this.wholeReadings.get(key);
    if (known && (known.withValues || !withValues)) return known.nodes;
    const nodes = this.ask({ type: 'subtree', hwnd: provider, withValues, without, limitMs: this.limitMs }, top);
    this.subtrees.set(provider, nodes);
    if (!nodes[0]?.snapshot.isFiltered) this.wholeReadings.set(key, { nodes, withValues });
    return nodes;
  }

  private readLineage(element: Element, withValues: boolean): UiaNode | null {
    const { provider, key } = element.handle as UiaHandle;
    if (!user32.IsWindowVisible(provider)) return null;
    const nodes = this.ask({ type: 'lineage', hwnd: provider, key, withValues, limitMs: this.limitMs }, element.hwnd);
    const node = nodes.find(({ snapshot }) => snapshot.key === key) ?? null;
    if (node) this.lineages.set(key, node);
    return node;
  }

  private nodeOf(element: Element): UiaNode | null {
    const { provider, key } = element.handle as UiaHandle;
    const known = this.lineages.get(key) ?? this.subtrees.get(provider)?.find(({ snapshot }) => snapshot.key === key);
    return known ?? this.readLineage(element, false);
  }

  private reread(element: Element, withValues: boolean): Element | null {
    // A row that goes by its text needs its children, which a lineage lacks.
    if (element.content === undefined) return this.readLineage(element, withValues)?.element ?? null;
    const { key } = element.handle as UiaHandle;
    const node = this.readAround(element, withValues).find(({ snapshot }) => snapshot.key === key);
    if (node) this.lineages.set(key, node);
    return node?.element ?? null;
  }
}
