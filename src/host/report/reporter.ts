import { existsSync, writeFileSync } from 'node:fs';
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
import { cannotWrite } from '../../formats/write-file.js';
import { centreOf, formatRect, intersect, shift } from '../../geometry.js';
import { nowMs } from '../../timers.js';
import { checkFlag, checkOptions, checkString } from '../../validate.js';
import type { Action, ActionObserver, HostContext } from '../action.js';
import { currentCall, traceCalls, type Call } from './calls.js';
import { watchEnding, type Ending } from './ending.js';
import { newEntry, trimEntries, type Entry } from './entry.js';
import { renderReport, type Run } from './page.js';
import { describeOps, keysIn } from './steps.js';

export interface ReportOptions {
  path: string | URL;
  /** Whether to list the text and the keys that were typed. Default false. */
  typedText?: boolean;
}

const MAX_PATH_POINTS = 2000;
const MAX_KEYS_LENGTH = 10_000;
const MAX_STEPS = 100;

export function readReportOptions(report: string | URL | ReportOptions): { file: string; typedText: boolean } {
  const given =
    typeof report === 'string' || report instanceof URL
      ? { path: report }
      : checkOptions('report', report, ['path', 'typedText']);
  const file = given.path instanceof URL ? fileURLToPath(given.path) : checkString('report.path', given.path);
  return { file: path.resolve(file), typedText: checkFlag('report.typedText', given.typedText) };
}

function write(file: string, run: Run): void {
  try {
    writeFileSync(file, renderReport(run));
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

/** Without this, the page of an earlier run would stay. */
export function reportFailedOpening(report: string | URL | ReportOptions | undefined, error: unknown): void {
  const ending = { summary: 'an error in openHost', message: messageOf(error) };
  const run = { started: new Date(), plugin: '', seed: '', total: 0, failed: 0, entries: [], isClosed: true, ending };
  if (report !== undefined) attempt(() => write(readReportOptions(report).file, run));
}

/** Follows a host's actions, and writes them down when the host or the process ends. */
export class Reporter implements ActionObserver {
  private readonly entries: Entry[] = [];
  private readonly open: WeakMap<Action, Entry> = new WeakMap();
  private readonly typed: WeakMap<Action, string> = new WeakMap();
  private readonly run: Pick<Run, 'started' | 'plugin' | 'seed'>;
  /** The errors that an entry shows already. */
  private readonly shown: WeakSet<object> = new WeakSet();
  private readonly originMs: number;
  private total: number = 0;
  private failed: number = 0;
  private ending: Ending | null = null;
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
    const entry = this.addEntry(call && !call.entry ? call.name : action.name, call?.source ?? '', 0);
    if (call) call.entry ??= entry;
    this.open.set(action, entry);
  }

  /** The first ending is the cause of any later one. */
  end(ending: Ending): void {
    this.ending ??= ending;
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
    if (keys) entry.keys = (!action.hidesText && this.typed.get(action)) || '(keys left out)';
    if (!entry.view) await this.attachSnapshot(action, null);
  }

  async ended(action: Action, failure: MousewrightError | null): Promise<void> {
    const entry = this.open.get(action);
    if (!entry) return;
    const { progress, dllInput } = action;
    const selector = action.selector as Selector | null;
    entry.durationMs = this.context.desktop.clock.now() - this.originMs - entry.startMs;
    entry.outcome = failure?.code ?? 'ok';
    entry.message = failure?.message ?? '';
    entry.press = action.name.startsWith('background.') ? null : (dllInput?.point ?? progress.point);
    if (selector) entry.target = describeSelector(selector);
    if (failure) this.count(failure);
    entry.keys = action.hidesText && entry.keys ? '(keys left out)' : (this.typed.get(action) ?? entry.keys);
    if (failure?.code !== 'ABORTED' && (failure || !entry.view))
      await this.attachSnapshot(
        action,
        failure && { selector, at: entry.region ? centreOf(entry.region) : (entry.path.at(-1) ?? null) },
      );
    trimEntries(this.entries);
  }

  close(): void {
    unguardExit(this.onExit);
    this.stopWatching();
    this.isClosed = true;
    this.write();
  }

  private addEntry(name: string, source: string, ageMs: number): Entry {
    const startMs = Math.max(0, this.context.desktop.clock.now() - this.originMs - ageMs);
    this.entries.push(newEntry({ number: ++this.total, name, source, startMs }));
    guardExit(this.onExit);
    return this.entries.at(-1)!;
  }

  private addStep({ steps, startMs }: Entry, text: string): void {
    const atMs = this.context.desktop.clock.now() - this.originMs - startMs;
    if (text && steps.length <= MAX_STEPS) steps.push({ atMs, text: steps.length < MAX_STEPS ? text : 'and more' });
  }

  private count(error: unknown): void {
    this.failed++;
    this.shown.add(Object(error));
  }

  /** A call can fail before its action, after it, or in other words than it, as an assertion does. */
  private rejected(call: Call, error: unknown): void {
    if (this.shown.has(Object(error))) return;
    const durationMs = nowMs() - call.startMs;
    const entry = call.entry ?? Object.assign(this.addEntry(call.name, call.source, durationMs), { durationMs });
    if (entry.outcome === 'ok' || entry.outcome === 'unfinished') this.count(error);
    entry.outcome = String(Object(error).code ?? 'error');
    entry.message = messageOf(error);
    trimEntries(this.entries);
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
    write(this.options.file, { ...this.run, entries, total, failed, ending, isClosed });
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
    if (signal) this.ending ??= { summary: signal, message: '' };
    this.isClosed ||= !signal;
    this.writeOrWarn();
  };
}
