import { isDeepStrictEqual } from 'node:util';
import { waitFor } from '../../desktop/clock.js';
import { ANSWER_LIMIT_MS, describeNode, isPress, need } from '../../desktop/ports/index.js';
import type { Desktop, Element, ElementTree, RawEvent } from '../../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { treeFor } from '../resolve/element.js';
import { hasChanged, textOf, type PickedElement } from '../resolve/evidence.js';
import { readFocus } from '../resolve/focus.js';
import { IDLE_LIMIT_MS, readBack } from '../resolve/observe.js';
import { describeSelector } from '../resolve/resolvers.js';
import { isNamedBy } from '../resolve/scopes.js';
import { STILL_MS } from '../resolve/search.js';
import { hasIndex, type SearchContext, type SelectorBase } from '../resolve/selector.js';

/** After this many keys, a text that is no password is checked in batches. */
export const KEYS_CHECKED_SINGLY = 100;
/** While a program hands the focus on, it can tell of none for a moment. */
const NO_FOCUS_LIMIT_MS = 300;

/** The element that a job's keys have to reach, as it was before the call's first key. */
export interface KeyTarget {
  readonly selector: SelectorBase;
  readonly element: PickedElement;
  readonly leftMs: number;
}

/** Checks, just before keys are sent, that the element which the selector names has the focus. */
export class KeyGuard {
  private element: PickedElement;
  private sent: number = 0;
  private sentSinceCheck: number = 0;
  private content: string | number | undefined;

  constructor(
    private readonly desktop: Desktop,
    private readonly target: KeyTarget,
  ) {
    const { element } = target;
    // A text that repeats the field's own changes with the typing.
    const repeatsValue = (each: Element): boolean => !!element.value && textOf(each).includes(element.value);
    this.element = { ...element, evidence: element.evidence?.filter((each) => !repeatsValue(each)) };
  }

  /** How many of these events may follow one check. A combination's keys stay together. */
  countAllowed(events: readonly RawEvent[]): number {
    const { states, traits } = this.element;
    if (this.sent >= KEYS_CHECKED_SINGLY && !states.password && !traits?.completesPaths) return events.length;
    const next = events.findIndex((event, i) => i > 0 && isPress(event) && !isPress(events[i - 1]!));
    return next < 0 ? events.length : next;
  }

  check(events: readonly RawEvent[]): Refusal | null {
    const keys = events.filter((event, i) => isPress(event) && !(i > 0 && isPress(events[i - 1]!))).length;
    if (keys === 0) return null;
    const { clock } = this.desktop;
    let fault!: ReturnType<KeyGuard['findFault']>;
    const isDecided = (): boolean => !(fault = this.findFault())?.mayPass;
    waitFor(clock, NO_FOCUS_LIMIT_MS, isDecided, () => clock.sleepUntil(clock.now() + STILL_MS));
    if (fault) {
      const strayed =
        this.sentSinceCheck > 1 ? ` Up to ${this.sentSinceCheck - 1} of them may have gone elsewhere.` : '';
      const sent = this.element.states.password
        ? 'No further key was sent.'
        : `${this.sent} key(s) were sent before.${strayed}`;
      return new MousewrightError(
        'FOCUS_REFUSED',
        `Keys for ${describeSelector(this.target.selector)} would miss it: ${fault.why}. ${sent}`,
      );
    }
    this.sent += this.sentSinceCheck = keys;
    return null;
  }

  private findFault(): { why: string; mayPass?: boolean } | null {
    const { desktop, element: before } = this;
    const { selector, leftMs } = this.target;
    const windows = need(desktop, 'windows');
    const root = windows.root(selector.scope.hwnd);
    if (before.traits?.completesPaths) windows.catchUp(root);
    else desktop.sync?.waitUntilRead(root, ANSWER_LIMIT_MS);
    desktop.sync?.waitUntilIdle(root, IDLE_LIMIT_MS);
    const context: SearchContext = { desktop, leftMs };
    const tree = treeFor(context, selector);
    const old = tree.refresh(before);
    const now = old?.bounds === 'hidden' ? null : old;
    const element = now ? { ...now, evidence: before.evidence } : readBack(context, selector, before);
    if (!element) return { why: 'it has gone', mayPass: true };
    if (now && !this.isStillNamed(context, tree, now))
      return { why: `its program now uses ${describeNode(now)} for something else` };
    this.element = element;
    // Only a full reading tells of the list of suggestions that a field controls.
    const { hasFocus, focused } = readFocus(
      desktop,
      tree,
      element.states.focused ? element : (tree.read(element) ?? element),
      { hasHadKeys: this.sent > 0 },
    );
    if (hasFocus) return null;
    if (element.traits?.hidesFocus && focused.length === 0) return this.checkProgress(tree.read(element));
    const holder = focused.findLast(({ key }) => key !== element.key);
    return holder
      ? { why: `the focus is with ${describeNode(holder)}` }
      : { why: 'nothing that can be read has the focus', mayPass: true };
  }

  /** A field that hides its focus shows it by taking each key. The first of a text may replace the same character. */
  private checkProgress(now: Element | null): { why: string; mayPass: boolean } | null {
    const content = now?.value ?? now?.length;
    if (this.sent > 1 && content === this.content) return { why: 'it has not taken the last key', mayPass: true };
    this.content = content;
    return null;
  }

  /** A field's name may grow by a hint, or give way to its text. The last of a list may get a successor as it is filled. */
  private isStillNamed(context: SearchContext, tree: ElementTree, now: Element): boolean {
    const { element: before, target } = this;
    const { selector } = target;
    const isRenamed = now.name !== '' && !now.name.includes(target.element.name) && now.name !== tree.read(now)?.value;
    const countsFromEnd = selector.refinements?.some((each) => 'index' in each && each.index < 0);
    const hasMoved = hasIndex(selector) && !countsFromEnd && !isDeepStrictEqual(now.bounds, before.bounds);
    if (!isRenamed && !hasMoved && !hasChanged(tree, before.evidence)) return true;
    return isNamedBy(context, selector, now);
  }
}
