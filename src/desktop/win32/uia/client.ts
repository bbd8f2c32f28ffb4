// A UI Automation client, which only reads. Its calls block for as long as a provider does.
import type { Hwnd } from '../../../contract.js';
import { ComError, unless, unlessMissing, using, type ComObject } from './automation.js';
import { GUIDS, HRESULT } from './constants.js';
import { Fetcher, type Environment, type Fetched } from './fetcher.js';
import { idOf, KeptElements } from './kept.js';
import type { ElementRequest, Needs, Request, Snapshot } from './protocol.js';

/** The elements of this many windows are kept. */
const KEPT_WINDOWS = 8;
/** Partial readings add to a window's kept elements. Beyond this many, the next reading of the window starts afresh. */
const MOST_KEPT = 100_000;
/** Windows takes no shorter timeout. */
const LEAST_TIMEOUT_MS = 50;
/** The longest wait for a whole subtree in one call. */
const AT_ONCE_LIMIT_MS = 2000;
/** A window that has shrunk to this many elements is read in one call again. */
const FEW_ELEMENTS = 500;

export class Client {
  private readonly kept: Map<Hwnd, KeptElements> = new Map();
  /** The windows that were too large for one call, each with the limit that it has missed. */
  private readonly missedLimitsMs: Map<Hwnd, number> = new Map();
  private lacksSubtreeCache: boolean = false;
  private limitMs: number = 0;

  constructor(
    private readonly automation: ComObject,
    private readonly environment: Environment,
  ) {}

  answer(request: Request): Snapshot | null {
    this.setTimeouts((this.limitMs = request.limitMs));
    if (request.type === 'point')
      return this.withFetcher(0, { values: 'texts' }, (fetcher) =>
        fetcher.fetchAt(request.at).reduce<Snapshot | null>((inner, { properties }) => {
          return { ...properties, key: idOf(properties) ?? '', children: inner ? [inner] : [] };
        }, null),
      );
    // A search that loses an element on its way fails, since it could have missed the others.
    if (request.type === 'subtree') return this.readWindow(request.hwnd, request);
    return this.readElement(request);
  }

  close(): void {
    for (const kept of this.kept.values()) kept.close();
    this.kept.clear();
  }

  private setTimeouts(limitMs: number): void {
    const ms = Math.max(LEAST_TIMEOUT_MS, Math.ceil(limitMs));
    unless('any failure', () =>
      using(this.automation.getObject('QueryInterface', { guid: GUIDS.IID_IUIAutomation2 }), (newer) => {
        newer.call('put_ConnectionTimeout', ms);
        newer.call('put_TransactionTimeout', ms);
      }),
    );
  }

  private withFetcher<T>(hwnd: Hwnd, needs: Needs, work: (fetcher: Fetcher) => T): T {
    const fetcher = new Fetcher(this.automation, this.environment, hwnd, needs, this.lacksSubtreeCache);
    try {
      return work(fetcher);
    } finally {
      fetcher.close();
    }
  }

  /** One call is quickest. But a provider is silent until it ends, so a large subtree could not be told from a hung program. */
  private fetchSubtree(fetcher: Fetcher, hwnd: Hwnd, root: ComObject): Fetched {
    const limitMs = Math.min(AT_ONCE_LIMIT_MS, this.limitMs / 2);
    if (!this.lacksSubtreeCache && limitMs > 2 * (this.missedLimitsMs.get(hwnd) ?? 0)) {
      this.setTimeouts(limitMs);
      const outcome = unlessMissing(() => unless([HRESULT.UIA_E_TIMEOUT], () => fetcher.fetchAtOnce(root)) ?? 'late');
      this.setTimeouts(this.limitMs);
      if (outcome === null) this.lacksSubtreeCache = fetcher.isFrugal = true;
      else if (outcome === 'late') this.missedLimitsMs.set(hwnd, limitMs);
      else return outcome;
      this.environment.onProgress();
    }
    return fetcher.fetchInSteps(root);
  }

  private readWindow(hwnd: Hwnd, needs: Needs): Snapshot | null {
    return this.withFetcher(hwnd, needs, (fetcher) =>
      using(this.automation.getObject('ElementFromHandle', hwnd), (root) => {
        this.environment.onProgress();
        const fetched = this.fetchSubtree(fetcher, hwnd, root);
        if (!fetcher.isPartial && fetcher.count <= FEW_ELEMENTS) this.missedLimitsMs.delete(hwnd);
        const old = this.kept.get(hwnd);
        const kept = old && fetcher.isPartial && old.size < MOST_KEPT ? old : new KeptElements();
        const snapshot = kept.keep(fetcher, fetched);
        // The old elements go last, so that the connection to the provider stays open.
        if (kept !== old) old?.close();
        this.remember(hwnd, kept);
        return { ...snapshot, isFiltered: fetcher.isPartial };
      }),
    );
  }

  private remember(hwnd: Hwnd, kept: KeptElements): void {
    this.kept.delete(hwnd);
    this.kept.set(hwnd, kept);
    if (this.kept.size <= KEPT_WINDOWS) return;
    const [oldest, elements] = [...this.kept][0]!;
    elements.close();
    this.kept.delete(oldest);
    this.missedLimitsMs.delete(oldest);
  }

  /** Null if the element has gone. A descendant that goes meanwhile fails the reading. */
  private readElement(request: ElementRequest): Snapshot | null {
    const { type, hwnd, key } = request;
    if (!this.kept.get(hwnd)?.pathTo(key).length) this.readWindow(hwnd, { values: 'none' });
    const kept = this.kept.get(hwnd);
    const path = kept?.pathTo(key) ?? [];
    if (!kept || path.length === 0) return null;
    const read = (fetcher: Fetcher): Snapshot => {
      const element = kept.elementOf(key);
      const own = type === 'lineage' ? fetcher.fetchOne(element) : this.fetchSubtree(fetcher, hwnd, element);
      return kept.keep(fetcher, own, key);
    };
    const needsOfAncestors: Needs = { values: request.values === 'none' ? 'none' : 'texts' };
    const putInside = (inner: Snapshot, outerKey: string): Snapshot =>
      this.withFetcher(hwnd, needsOfAncestors, (fetcher) => {
        const element = kept.elementOf(outerKey);
        if (type !== 'surroundings')
          return { ...fetcher.fetchOne(element).properties, key: outerKey, children: [inner] };
        const outer = kept.keep(fetcher, fetcher.fetchInSteps(element, 1), outerKey);
        return { ...outer, children: outer.children.map((child) => (child.key === inner.key ? inner : child)) };
      });
    const isGone = (): boolean =>
      this.withFetcher(hwnd, { values: 'none' }, (fetcher) =>
        path.some((each) => !unless([HRESULT.UIA_E_ELEMENTNOTAVAILABLE], () => fetcher.fetchOne(kept.elementOf(each)))),
      );
    try {
      return { ...path.slice(0, -1).reduceRight(putInside, this.withFetcher(hwnd, request, read)), isFiltered: true };
    } catch (error) {
      if (error instanceof ComError && error.result === HRESULT.UIA_E_ELEMENTNOTAVAILABLE && isGone()) return null;
      throw error;
    }
  }
}
