import { isDeepStrictEqual } from 'node:util';
import { MouseButton, type Point, type Rect } from '../../contract.js';
import { toClient } from '../../desktop/frame.js';
import { ancestorsOf, isInView, type Desktop, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { MODIFIER_CODES } from '../../desktop/virtual-keys.js';
import type { InputEvent } from '../../engine/listening/listen-filter.js';
import type { Overview } from '../../engine/snapshots.js';
import { controlAt, selectorByName, selectorByPicture, selectorByPoint, uniqueNameOf, type Hit } from './selectors.js';
import type { RecordedSelector, RecordedStep } from './steps.js';
import type { Watcher } from './watcher.js';

type Of<Type> = Extract<InputEvent, { type: Type }>;

/** The step that the next event may still add to. `cleared` says that an overview has shown the text to go to no password field. */
type Draft = { step: RecordedStep; at?: Point; atMs: number; begunMs: number; cleared?: boolean; secret?: boolean };

/** `isFresh` says that the latest overview has seen the effect of all earlier input. */
type Press = { hit: Hit; history: readonly Overview[]; button: MouseButton; modified: boolean; isFresh: boolean };

const DRAG_PX = 5;
/** A step is complete after this long without more of it. */
const IDLE_MS = 1000;
/** A key is heard of late, when the focus may have come back. So keys in quick succession share the fate of the first. */
const BURST_MS = 300;

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const gap = (reason: string): RecordedStep => ({ type: 'gap', reason });
const LOST = gap('an action in a popup, at a place that has no name and no picture of its own');

function detailsOf(
  { role, bounds, states }: Element & { bounds: Rect },
  { hit, button, isFresh }: Press,
): { position?: Point; checks?: boolean } {
  const { x, y } = toClient(hit.pane.frame, hit.at);
  if (role === 'textbox') return { position: { x: x - bounds.left, y: y - bounds.top } };
  if (button !== MouseButton.Left || !isFresh || states.checked === undefined) return {};
  return role === 'checkbox' ? { checks: !states.checked } : role === 'radio' ? { checks: true } : {};
}

/** Turns a person's input in one window into steps. */
export class Recorder {
  private draft: Draft | null = null;
  /** When input last went to another window, unless ours has been clicked since. */
  private awayMs: number = -Infinity;
  private press: Press | null = null;
  /** When the latest overview was begun, and when the latest key or button was heard. */
  private seenMs: number = Infinity;
  private heardMs: number = -Infinity;
  /** The keys of the items that the script has opened in the present menu. */
  private readonly opened: Set<string> = new Set();

  constructor(
    private readonly desktop: Desktop,
    private readonly watcher: Watcher,
    private readonly onStep: (step: RecordedStep) => void,
  ) {
    watcher.onOverview = (overview, begunMs) => this.review(overview, begunMs);
  }

  hear(event: InputEvent): void {
    if (event.type === 'wheel') this.turnWheel(event);
    else if (event.type === 'button') this[event.down ? 'goDown' : 'comeUp'](event);
    else if (event.type === 'key' && event.down) this.pressKey(event);
    if ('down' in event) this.heardMs = this.desktop.clock.now();
  }

  /** Text counts as a password unless an overview during the typing has shown otherwise, or the window has no such field. */
  flush(): void {
    const { draft } = this;
    this.draft = null;
    if (draft)
      this.onStep(
        draft.secret || draft.cleared === false ? gap('what may have gone into a password field') : draft.step,
      );
  }

  private review({ elements }: Overview, begunMs: number): void {
    const { draft } = this;
    this.seenMs = begunMs;
    if (draft?.step.type === 'type' && begunMs >= draft.begunMs && elements) {
      draft.secret ||= elements.some((each) => each.states.password && isInView(each) && each.states.focused !== false);
      draft.cleared = true;
    }
    if (draft && !this.press && this.desktop.clock.now() - draft.atMs > IDLE_MS) this.flush();
  }

  private begin(step: RecordedStep, more: Partial<Draft> = {}): void {
    this.flush();
    const nowMs = this.desktop.clock.now();
    this.draft = { step, atMs: nowMs, begunMs: nowMs, ...more };
  }

  private extend(step: RecordedStep): void {
    Object.assign(this.draft!, { step, atMs: this.desktop.clock.now() });
  }

  private selectorOf(history: readonly Overview[], hit: Hit): RecordedSelector | null {
    return (
      selectorByName(history[0]!, hit) ?? selectorByPicture(history, hit) ?? selectorByPoint(this.watcher.hwnd, hit)
    );
  }

  private goDown({ x, y, button, modifiers }: Of<'button'>): void {
    const hit = button <= MouseButton.Right ? this.watcher.hitAt({ x, y }) : null;
    this.awayMs = hit ? -Infinity : this.desktop.clock.now();
    if (this.draft?.step.type !== 'click') this.flush();
    if (!hit && this.watcher.isOnFrame({ x, y })) this.begin(gap('a press on the title bar or the border'));
    const isFresh = this.seenMs > this.heardMs;
    this.press = hit && { hit, history: this.watcher.history, button, modified: modifiers.length > 0, isFresh };
  }

  private comeUp({ x, y, button }: Of<'button'>): void {
    const { press, draft } = this;
    if (press?.button !== button) return;
    this.press = null;
    const { hit, history } = press;
    if (press.modified) return this.begin(gap('a click with a modifier key held'));
    if (distance(hit.at, { x, y }) > DRAG_PX) return this.begin(this.dragOf(history, hit, { x, y }, button));
    const { timeMs } = this.desktop.input.doubleClick();
    const again = draft?.at && distance(draft.at, hit.at) <= DRAG_PX && this.desktop.clock.now() - draft.atMs <= timeMs;
    if (again && draft.step.type === 'click' && draft.step.button === button)
      return this.extend({ ...draft.step, clicks: draft.step.clicks + 1 });
    const selector = this.selectorOf(history, hit);
    const control = selector && 'role' in selector ? controlAt(history[0]!, hit) : undefined;
    this.hoverOpeners(history[0]!, control);
    const details = control && detailsOf(control, press);
    this.begin(selector ? { type: 'click', selector, button, clicks: 1, ...details } : LOST, { at: hit.at });
  }

  /** A submenu opens while the pointer rests on its item, which is no event that the recorder hears. */
  private hoverOpeners(overview: Overview, control: Element | undefined): void {
    const lineage = control?.role === 'menuitem' ? [control, ...ancestorsOf<ElementNode>(control)] : [];
    const items = lineage.filter(({ role }) => role === 'menuitem').reverse();
    for (const item of items.slice(0, -1)) {
      const selector = !this.opened.has(item.key) && uniqueNameOf(overview, item);
      if (selector) this.begin({ type: 'hover', selector });
    }
    this.opened.clear();
    for (const { key } of items) this.opened.add(key);
  }

  private dragOf(history: readonly Overview[], start: Hit, at: Point, button: MouseButton): RecordedStep {
    const end = this.watcher.hitAt(at);
    if (!end || button !== MouseButton.Left)
      return gap('a drag that left the window, or was not made with the left button');
    // Within one element, as when text is selected, only the points tell the ends apart.
    const [first, last] = [start, end].map((hit) => selectorByName(history[0]!, hit));
    const inOne = first && isDeepStrictEqual(first, last);
    const [from, to] = [start, end].map((hit) =>
      inOne ? selectorByPoint(this.watcher.hwnd, hit) : this.selectorOf(history, hit),
    );
    return from && to ? { type: 'drag', from, to } : LOST;
  }

  private turnWheel({ x, y, notches }: Of<'wheel'>): void {
    const hit = this.watcher.hitAt({ x, y });
    if (!hit) return;
    const { step, at } = this.draft ?? {};
    if (
      step?.type === 'scroll' &&
      distance(at!, hit.at) <= DRAG_PX &&
      step.notches.x * notches.x + step.notches.y * notches.y > 0
    )
      return this.extend({ ...step, notches: { x: step.notches.x + notches.x, y: step.notches.y + notches.y } });
    const selector = this.selectorOf(this.watcher.history, hit);
    this.begin(selector ? { type: 'scroll', selector, notches } : LOST, { at: hit.at });
  }

  private pressKey({ key, code, character, modifiers }: Of<'key'>): void {
    if (MODIFIER_CODES.includes(code) || key === 'CapsLock') return;
    const nowMs = this.desktop.clock.now();
    const owner = nowMs - this.awayMs < BURST_MS ? null : this.watcher.keyboardOwner();
    if (!owner) {
      this.awayMs = nowMs;
      return this.flush();
    }
    // Windows has AltGr as Ctrl and Alt together.
    const isShortcut = modifiers.includes('Meta') || modifiers.includes('Ctrl') !== modifiers.includes('Alt');
    const { step } = this.draft ?? {};
    const guarded = this.watcher.history[0]!.elements?.some((each) => each.states.password && isInView(each)) ?? false;
    if (character && !isShortcut && !'\n\t'.includes(character)) {
      if (step?.type === 'type' && step.dialog === owner.dialog) this.extend({ ...step, text: step.text + character });
      else this.begin({ type: 'type', text: character, ...owner }, { cleared: !guarded });
    } else if (key && (key.length > 1 || isShortcut))
      this.begin({ type: 'press', keys: [...modifiers, key].join('+'), ...owner });
  }
}
