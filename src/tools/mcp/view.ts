// What the agent has been shown of the allowed windows, and what has changed since.
import { isRefusal, MousewrightError, toMousewrightError, type Refusal } from '../../errors.js';
import { writeSnapshot } from '../../formats/aria/write.js';
import { windowOf, windowSubjectOf } from '../../host/create-app.js';
import { readAriaTree, type AriaTree } from '../../host/locator/aria-snapshot.js';
import { buildAriaTree, type SeenNode } from '../../host/locator/aria-tree.js';
import { contextOf } from '../../host/open.js';
import type { Host } from '../../host/types.js';
import { show } from '../../validate.js';
import { describeWindow, type AllowedWindow, type AllowedWindows } from './allowed.js';
import { describeChanges, shortenTexts, withDialogsFirst } from './changes.js';
import { Refs, type Ref } from './refs.js';

/** A window counts as settled once it has been the same for this long. */
const QUIET_MS = 200;
/** How long an effect may take to begin, and to end. What comes later is told in the next answer. */
const [BEGIN_LIMIT_MS, END_LIMIT_MS] = [1000, 3000];
const POLL_MS = 60;
const BY_PICTURE = 'Work in it with screenshot, and click with x and y.';

/** A window's elements. Where those cannot be read, the reason and a hash of its pixels. */
export type Reading = AriaTree | { readonly refusal: Refusal; readonly pixels: string };

/** All allowed windows, and a reading of those that an answer tells of. */
interface Look {
  readonly windows: readonly AllowedWindow[];
  readonly readings: ReadonlyMap<AllowedWindow, Reading>;
}

const summarize = (reading: Reading): string => ('refusal' in reading ? reading.pixels : writeSnapshot(reading.nodes));
const listOf = (windows: readonly AllowedWindow[]): string => windows.map(describeWindow).join(', ');

export class View {
  readonly refs: Refs = new Refs();
  /** The window that a tool means if it names none. */
  private currentId: string | null = null;
  private toldWindows: readonly AllowedWindow[] = [];
  private readonly shown: Map<string, { nodes: readonly SeenNode[]; summary: string }> = new Map();

  constructor(
    private readonly host: Host,
    private readonly allowed: AllowedWindows,
    private readonly advice: string,
  ) {}

  nowMs(): number {
    return contextOf(this.host).desktop.clock.now();
  }

  /** The pause between two looks. */
  async pause(signal: AbortSignal, ms: number = POLL_MS): Promise<void> {
    await contextOf(this.host).desktop.clock.delay(ms);
    signal.throwIfAborted();
  }

  /** The window with this id, or else the latest. */
  async window(id?: string): Promise<AllowedWindow> {
    const windows = await this.allowed.list();
    const found = id === undefined ? this.currentIn(windows) : windows.find((each) => each.id === id);
    if (found) return ((this.currentId = (found.owner ?? found).id), found);
    const missing = id === undefined ? 'No allowed window is open.' : `There is no allowed window ${show(id)}.`;
    const others = windows.length > 0 ? `The allowed ones are: ${listOf(windows)}.` : this.advice;
    throw new MousewrightError('WINDOW_GONE', `${missing} ${others}`);
  }

  /** The same, but by default the dialog or the menu in front of that window. */
  async frontWindow(id?: string, { takesMenu = true } = {}): Promise<AllowedWindow> {
    const window = await this.window(id);
    const popups = id === undefined ? (await this.allowed.list()).filter(({ owner }) => owner?.id === window.id) : [];
    return popups.find(({ isMenu }) => takesMenu || !isMenu) ?? window;
  }

  /** Keys and points name no element, so they would go into a dialog that the agent knows nothing of. */
  async checkNothingUnseen(): Promise<void> {
    const windows = (await this.allowed.list()).filter(({ isMenu }) => !isMenu);
    const isIn = (list: readonly AllowedWindow[]) => (each: AllowedWindow) => list.some(({ id }) => id === each.id);
    const opened = windows.find((each) => !isIn(this.toldWindows)(each) && (each.launched || each.owner));
    const closed = this.toldWindows.find((each) => !each.isMenu && !isIn(windows)(each));
    const other = opened ?? closed;
    if (other)
      throw new MousewrightError(
        'INPUT_BLOCKED',
        `The ${describeWindow(other)} has ${opened ? 'opened' : 'closed'} since the last answer. Look at what has changed first.`,
      );
  }

  async read(window: AllowedWindow, signal: AbortSignal, timeoutMs: number = 0): Promise<Reading> {
    const { hwnd } = window.info;
    const subject = windowSubjectOf(windowOf(this.host, hwnd))!;
    const tree = await readAriaTree(subject, { timeoutMs, signal }).catch(toMousewrightError);
    if (!isRefusal(tree)) return { ...tree, nodes: buildAriaTree(tree, null, { forRefs: true }) };
    if (tree.code === 'ABORTED') throw tree;
    const { look } = await contextOf(this.host).engine.query('readActivity', [], [hwnd]);
    return { refusal: new MousewrightError(tree.code, this.allowed.redact(tree.message)), pixels: look };
  }

  /** All that a window shows, which later answers tell the changes of. */
  async tellWhole(window: AllowedWindow, reading: Reading): Promise<string> {
    const windows = await this.allowed.list();
    const others = windows.filter((each) => each.id !== window.id && !each.isMenu);
    this.toldWindows = windows;
    const heading = `The ${describeWindow(windows.find(({ id }) => id === window.id) ?? window)}`;
    return [...(others.length > 0 ? [`Also open: ${listOf(others)}.`] : []), this.show(heading, window, reading)].join(
      '\n',
    );
  }

  async tellWindows(): Promise<string> {
    const windows = await this.allowed.list();
    const current = this.currentIn(windows);
    const lineOf = (each: AllowedWindow): string => {
      const { owner, launched, info } = each;
      const notes = [
        owner ? `of ${owner.id}` : launched?.command,
        each === current && 'the default',
        info.minimized && 'minimised',
      ];
      return `${describeWindow(each)} (${notes.filter(Boolean).join(', ') || 'named by the user'})`;
    };
    return windows.map(lineOf).join('\n') || `No allowed window is open. ${this.advice}`;
  }

  /** Waits for the program to come to rest, and tells what has changed since the last answer. Empty if nothing has. */
  async tellChanges(
    signal: AbortSignal,
    { acted, expectsChange = true }: { acted?: Ref; expectsChange?: boolean } = {},
  ): Promise<string> {
    const startMs = this.nowMs();
    let last = { summary: '', sinceMs: startMs };
    for (; ; await this.pause(signal)) {
      const beforeMs = this.nowMs();
      const look = await this.look(signal);
      const summary = JSON.stringify([listOf(look.windows), [...look.readings.values()].map(summarize)]);
      if (summary !== last.summary) last = { summary, sinceMs: this.nowMs() };
      const mayBegin = expectsChange && !this.hasChanged(look) && beforeMs < startMs + BEGIN_LIMIT_MS;
      // A window that has just opened shows its elements a moment later.
      const isBare = [...look.readings].some(([{ id }, each]) => !this.shown.has(id) && 'refusal' in each);
      const isQuiet = beforeMs >= last.sinceMs + QUIET_MS;
      if (isQuiet && !mayBegin && !isBare) return this.describe(look, acted);
      if (beforeMs >= startMs + END_LIMIT_MS)
        return [this.describe(look, acted), isQuiet ? [] : 'The window is still changing.'].flat().join('\n').trim();
    }
  }

  /** The current window, and those that have opened since the last answer. */
  async look(signal: AbortSignal): Promise<Look> {
    const windows = await this.allowed.list();
    const isNew = ({ id, owner }: AllowedWindow): boolean => !owner && !this.toldWindows.some((told) => told.id === id);
    const readings = new Map<AllowedWindow, Reading>();
    for (const window of new Set([...windows.filter(isNew), this.currentIn(windows) ?? []].flat()))
      readings.set(window, await this.read(window, signal));
    return { windows, readings };
  }

  /** Whether anything but the focus has changed. That follows a click at once, and its effect may come later. */
  hasChanged({ windows, readings }: Look): boolean {
    return (
      listOf(windows) !== listOf(this.toldWindows) ||
      [...readings].some(([{ id }, reading]) => this.shown.get(id)?.summary !== summarize(reading))
    );
  }

  private describe({ windows, readings }: Look, acted?: Ref): string {
    const before = new Map(this.toldWindows.map((each) => [each.id, each]));
    const isListed = ({ isMenu }: AllowedWindow): boolean => !isMenu;
    const opened = windows.filter((each) => isListed(each) && !before.has(each.id));
    const closed = this.toldWindows.filter((each) => isListed(each) && !windows.some(({ id }) => id === each.id));
    const renamed = windows.filter(({ id, info }) => before.has(id) && before.get(id)!.info.title !== info.title);
    const sentence = (words: string, list: readonly AllowedWindow[]): string[] =>
      list.length > 0 ? [`${words}: ${listOf(list)}.`] : [];
    const details = [...readings].map(([window, reading]) => {
      const old = this.shown.get(window.id);
      const heading = `The ${describeWindow(window)}`;
      if (!old) return this.show(heading, window, reading);
      const nodes = this.remember(window, reading, acted);
      if (!('refusal' in reading)) return describeChanges(old.nodes, nodes);
      if (old.nodes.length > 0) return `${heading} cannot be read now. ${reading.refusal.message}`;
      return old.summary === reading.pixels ? '' : `The picture in ${window.id} has changed. Take a screenshot.`;
    });
    const current = opened.find(({ owner }) => !owner) ?? this.currentIn(windows);
    const switched =
      current && current.id !== this.currentId ? [`Tools that name no window now use ${current.id}.`] : [];
    [this.toldWindows, this.currentId] = [windows, current?.id ?? null];
    for (const { id } of closed) this.shown.delete(id);
    return [
      ...sentence('Opened', opened),
      ...sentence('Closed', closed),
      ...sentence('New title', renamed),
      ...switched,
      ...details,
    ]
      .filter(Boolean)
      .join('\n');
  }

  private show(heading: string, window: AllowedWindow, reading: Reading): string {
    const nodes = this.remember(window, reading);
    return 'refusal' in reading
      ? `${reading.refusal.message.replace(/ Or locate by picture\.$/, '')} ${BY_PICTURE}`
      : `${heading} shows:\n${writeSnapshot(shortenTexts(withDialogsFirst(nodes)))}`;
  }

  private remember({ id }: AllowedWindow, reading: Reading, acted?: Ref): readonly SeenNode[] {
    const nodes = 'refusal' in reading ? [] : this.refs.assign(id, reading.nodes, reading.elements, acted);
    this.shown.set(id, { nodes, summary: summarize(reading) });
    return nodes;
  }

  private currentIn(windows: readonly AllowedWindow[]): AllowedWindow | undefined {
    return windows.find(({ id }) => id === this.currentId) ?? windows[0];
  }
}
