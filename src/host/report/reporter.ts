import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { rectToScreen } from '../../desktop/frame.js';
import type { Aim, View } from '../../engine/aim.js';
import type { Queries } from '../../engine/engine.js';
import { attempt } from '../../engine/playback/held.js';
import type { Job } from '../../engine/playback/job.js';
import type { Placed } from '../../engine/raise.js';
import { describeSelector, type Selector } from '../../engine/resolve/resolvers.js';
import { guardExit, unguardExit } from '../../engine/threads/exit-guard.js';
import type { ArgsOf } from '../../engine/threads/link.js';
import { messageOf, type MousewrightError } from '../../errors.js';
import { cropImage, toDataUrl } from '../../formats/pictures/image.js';
import { centreOf, formatRect, intersect, shift } from '../../geometry.js';
import { nowMs, startTimer } from '../../timers.js';
import { checkFlag, checkOptions, checkString } from '../../validate.js';
import type { Action, ActionObserver, HostContext } from '../action.js';
import { callersIn } from './callers.js';
import { currentCall, traceCalls, type Call } from './calls.js';
import { watchEnding, type Ending } from './ending.js';
import { newEntry, trimEntries, type Entry } from './entry.js';
import { readFailureSnapshot } from './failure-snapshot.js';
import type { Run } from './page.js';
import { writeReport } from './report-file.js';
import { describeOps, keysIn } from './steps.js';

export interface ReportOptions {
  path: string | URL;
  /** Whether to list the text and the keys that were typed. Default false. */
  typedText?: boolean;
}

const MAX_PATH_POINTS = 2000;
const MAX_KEYS_LENGTH = 10_000;
const MAX_STEPS = 100;
/** How often the page is written while an action is under way. */
const REFRESH_MS = 500;

export function readReportOptions(report: string | URL | ReportOptions): { file: string; typedText: boolean } {
  const given =
    typeof report === 'string' || report instanceof URL
      ? { path: report }
      : checkOptions('report', report, ['path', 'typedText']);
  const file = given.path instanceof URL ? fileURLToPath(given.path) : checkString('report.path', given.path);
  return { file: path.resolve(file), typedText: checkFlag('report.typedText', given.typedText) };
}

/** Without this, the page of an earlier run would stay. */
export function reportFailedOpening(report: string | URL | ReportOptions | undefined, error: unknown): void {
  const ending = { summary: 'an error in openHost', message: messageOf(error), callers: callersIn(error) };
  const run = { started: new Date(), plugin: '', seed: '', total: 0, failed: 0, entries: [], isClosed: true, ending };
  if (report !== undefined) attempt(() => writeReport(readReportOptions(report).file, run));
}

/** Follows a host's actions, and writes the page after each, since a process that is killed gets no last word. */
export class Reporter implements ActionObserver {
  private readonly entries: Entry[] = [];
  private readonly open: Map<Action, Entry> = new Map();
  private readonly typed: WeakMap<Action, string> = new WeakMap();
  private readonly run: Pick<Run, 'started' | 'plugin' | 'seed'>;
  /** The errors that an entry shows already. */
  private readonly shown: WeakMap<object, Entry> = new WeakMap();
  private readonly originMs: number;
  private hasTyped: boolean = false;
  private total: number = 0;
  private failed: number = 0;
  private ending: Run['ending'] = null;
  private cancelRefresh: (() => void) | null = null;
  private isClosed: boolean = false;
  private readonly stopWatching: () => void;

  /** A file that cannot be written is refused here, before anything is pressed. */
  constructor(
    private readonly context: HostContext,
    private readonly options: ReturnType<typeof readReportOptions>,
    about: Pick<Run, 'plugin' | 'seed'>,
  ) {
    this.run = { ...about, started: new Date() };
    this.originMs = context.desktop.clock.now();
    this.write();
    guardExit(this.onExit);
    this.stopWatching = watchEnding((ending) => this.end(ending));
  }

  trace(object: object, prefix: string): void {
    traceCalls(object, prefix, (call, error) => this.rejected(call, error));
  }

  began(action: Action): void {
    const call = currentCall();
    const entry = this.addEntry(call && !call.entry ? call.name : action.name, call, 0);
    if (call) call.entry ??= entry;
    this.open.set(action, entry);
    this.scheduleRefresh();
  }

  /** The first ending is the cause of any later one. */
  end({ error, ...ending }: Ending): void {
    const entry = this.shown.get(Object(error));
    this.ending ??= { ...ending, entry, callers: entry?.callers ?? callersIn(error) };
    // The file of a closed host may have been cleared away since.
    if (!this.isClosed || existsSync(this.options.file)) this.writeOrWarn();
  }

  async aimed(action: Action, { frame, pressIn, cursor }: Aim & Placed & View): Promise<void> {
    const entry = this.open.get(action)!;
    entry.region = rectToScreen(frame, pressIn);
    entry.target = action.selector ? describeSelector(action.selector) : formatRect(pressIn);
    entry.path.splice(0, Infinity, cursor);
    this.addStep(entry, `aim at ${entry.target}`);
    await this.attachSnapshot(action, null);
  }

  async playing(action: Action, { ops, posted }: Pick<Job, 'ops' | 'posted'>): Promise<void> {
    const entry = this.open.get(action)!;
    const moves = posted ? [] : ops.flatMap((op) => (op.type === 'move' ? op.at : []));
    entry.path.push(...moves.slice(0, MAX_PATH_POINTS - entry.path.length));
    this.addStep(entry, describeOps(ops));
    const keys = keysIn(ops);
    if (keys && this.options.typedText)
      this.typed.set(action, `${this.typed.get(action) ?? ''} ${keys}`.trim().slice(0, MAX_KEYS_LENGTH));
    this.hasTyped ||= !!keys;
    if (keys) entry.keys = (!action.hidesText && this.typed.get(action)) || '(keys left out)';
    if (!entry.view) await this.attachSnapshot(action, null);
  }

  async ended(action: Action, failure: MousewrightError | null): Promise<void> {
    const entry = this.open.get(action);
    if (!entry) return;
    const { progress, dllInput } = action;
    const selector = action.selector as Selector | null;
    this.update(action, entry);
    entry.outcome = failure?.code ?? 'ok';
    entry.message = failure?.message ?? '';
    entry.press = action.name.startsWith('background.') ? null : (dllInput?.point ?? progress.point);
    if (failure) {
      this.failed++;
      this.shown.set(failure, entry);
    }
    entry.keys = action.hidesText && entry.keys ? '(keys left out)' : (this.typed.get(action) ?? entry.keys);
    if (failure?.code !== 'ABORTED' && (failure || !entry.view))
      await this.attachSnapshot(
        action,
        failure && { selector, at: entry.region ? centreOf(entry.region) : (entry.path.at(-1) ?? null) },
      );
    const hidesFieldTexts = this.hasTyped && !this.options.typedText;
    if (failure && failure.code !== 'ABORTED' && action.hwnd !== null)
      entry.ariaSnapshot = await readFailureSnapshot(action, action.hwnd, { hidesFieldTexts });
    this.open.delete(action);
    trimEntries(this.entries);
    this.writeProgress();
  }

  close(): void {
    unguardExit(this.onExit);
    this.stopWatching();
    this.cancelRefresh?.();
    this.isClosed = true;
    this.write();
  }

  private update({ selector }: Action, entry: Entry): void {
    entry.durationMs = this.context.desktop.clock.now() - this.originMs - entry.startMs;
    if (selector) entry.target = describeSelector(selector as Selector);
  }

  private scheduleRefresh(): void {
    if (this.cancelRefresh || this.open.size === 0 || this.isClosed) return;
    this.cancelRefresh = startTimer(REFRESH_MS, () => {
      this.cancelRefresh = null;
      this.writeProgress();
    });
  }

  /** A failure here does not stop the run. The last writing tells of it. */
  private writeProgress(): void {
    if (!this.isClosed) attempt(() => this.write());
    if (this.open.size > 0) return this.scheduleRefresh();
    this.cancelRefresh?.();
    this.cancelRefresh = null;
  }

  private addEntry(name: string, call: Call | undefined, ageMs: number): Entry {
    const startMs = Math.max(0, this.context.desktop.clock.now() - this.originMs - ageMs);
    const { callers = [], subject = '' } = call ?? {};
    this.entries.push(newEntry({ number: ++this.total, name, callers, subject, startMs }));
    guardExit(this.onExit);
    return this.entries.at(-1)!;
  }

  private addStep({ steps, startMs }: Entry, text: string): void {
    const atMs = this.context.desktop.clock.now() - this.originMs - startMs;
    if (text && steps.length <= MAX_STEPS) steps.push({ atMs, text: steps.length < MAX_STEPS ? text : 'and more' });
  }

  /** A call can fail before its action, after it, or in other words than it, as an assertion does. */
  private rejected(call: Call, error: unknown): void {
    if (this.shown.has(Object(error))) return;
    const durationMs = nowMs() - call.startMs;
    const entry = call.entry ?? Object.assign(this.addEntry(call.name, call, durationMs), { durationMs });
    if (entry.outcome === 'ok' || entry.outcome === 'unfinished') this.failed++;
    this.shown.set(Object(error), entry);
    entry.outcome = String(Object(error).code ?? 'error');
    entry.message = messageOf(error);
    trimEntries(this.entries);
    this.writeProgress();
  }

  /** A window that cannot be seen leaves its entry without a picture. */
  private async attachSnapshot(action: Action, failed: ArgsOf<Queries, 'takeSnapshot'>[1]): Promise<void> {
    const snapshot =
      action.hwnd === null
        ? null
        : await action.queryAfterFailure('takeSnapshot', action.hwnd, failed).catch(() => null);
    if (!snapshot) return;
    const entry = this.open.get(action)!;
    const { image, ...view } = snapshot;
    entry.view = { ...view, picture: image && toDataUrl(image) };
    if (failed?.selector?.kind !== 'picture' || view.matches.length > 0) return;
    const part = view.closest && intersect(view.closest, view.area);
    const closest = image && part ? [cropImage(image, shift(part, { x: -view.area.left, y: -view.area.top }))] : [];
    entry.comparison = [failed.selector.picture, ...closest].map(toDataUrl);
  }

  private write(): void {
    const { entries, total, failed, ending, isClosed } = this;
    for (const [action, entry] of this.open) if (entry.outcome === 'unfinished') this.update(action, entry);
    writeReport(this.options.file, { ...this.run, entries, total, failed, ending, isClosed });
  }

  /** A failure to write must not keep the other exit handlers from releasing keys and buttons. */
  private writeOrWarn(): void {
    try {
      this.write();
    } catch (error) {
      console.error(messageOf(error));
    }
  }

  private readonly onExit = (signal?: NodeJS.Signals): void => {
    if (signal) this.ending ??= { summary: signal, message: '', callers: [] };
    this.isClosed ||= !signal;
    this.writeOrWarn();
  };
}
