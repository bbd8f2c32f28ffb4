import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { rectToScreen } from '../../desktop/frame.js';
import { keyName } from '../../desktop/key-names.js';
import type { Aim, View } from '../../engine/aim.js';
import type { Queries } from '../../engine/engine.js';
import type { Job, Op } from '../../engine/playback/job.js';
import type { Placed } from '../../engine/raise.js';
import { describeSelector, type Selector } from '../../engine/resolve/resolvers.js';
import { guardExit, unguardExit } from '../../engine/threads/exit-guard.js';
import type { ArgsOf } from '../../engine/threads/link.js';
import { messageOf, type MousewrightError } from '../../errors.js';
import { cropImage, toDataUrl } from '../../formats/pictures/image.js';
import { badFile } from '../../formats/read-file.js';
import { centreOf, formatRect, intersect, shift } from '../../geometry.js';
import { checkFlag, checkOptions, checkString } from '../../validate.js';
import type { Action, ActionObserver, HostContext } from '../action.js';
import { watchEnding } from './ending.js';
import { trimEntries, type Entry } from './entry.js';
import { renderReport, type Run } from './page.js';

export interface ReportOptions {
  path: string | URL;
  /** Whether to list the text and the keys that were typed. Default false. */
  typedText?: boolean;
}

const MAX_PATH_POINTS = 2000;
const MAX_KEYS_LENGTH = 10_000;

export function readReportOptions(report: string | URL | ReportOptions): { file: string; typedText: boolean } {
  const given =
    typeof report === 'string' || report instanceof URL
      ? { path: report }
      : checkOptions('report', report, ['path', 'typedText']);
  const file = given.path instanceof URL ? fileURLToPath(given.path) : checkString('report.path', given.path);
  return { file: path.resolve(file), typedText: checkFlag('report.typedText', given.typedText) };
}

function keysIn(ops: readonly Op[]): string {
  const name = (op: Op): string[] => {
    if (op.type === 'text') return [JSON.stringify(op.text)];
    if (op.type === 'char' && op.down) return [JSON.stringify(String.fromCodePoint(op.codePoint))];
    return op.type === 'key' && op.down ? [keyName(op.code) ?? String(op.code)] : [];
  };
  return ops.flatMap(name).join(' ');
}

/** Follows a host's actions, and writes them down when the host or the process ends. */
export class Reporter implements ActionObserver {
  private readonly entries: Entry[] = [];
  private readonly open: WeakMap<Action, Entry> = new WeakMap();
  private readonly typed: WeakMap<Action, string> = new WeakMap();
  private readonly run: Omit<Run, 'entries' | 'total' | 'failed' | 'crash'>;
  private readonly originMs: number;
  private total: number = 0;
  private failed: number = 0;
  private crash: string | null = null;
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
    this.stopWatching = watchEnding((message) => ((this.crash = message), this.onExit()));
  }

  began(action: Action): void {
    const blank = { durationMs: 0, message: '', target: '', keys: '', view: null, region: null, press: null };
    const startMs = this.context.desktop.clock.now() - this.originMs;
    const entry = {
      ...blank,
      number: ++this.total,
      name: action.name,
      startMs,
      outcome: 'unfinished',
      path: [],
      comparison: [],
    };
    this.entries.push(entry);
    this.open.set(action, entry);
    guardExit(this.onExit);
  }

  async aimed(action: Action, { frame, pressIn, cursor }: Aim & Placed & View): Promise<void> {
    const entry = this.open.get(action)!;
    entry.region = rectToScreen(frame, pressIn);
    entry.target = action.selector ? describeSelector(action.selector) : formatRect(pressIn);
    entry.path.splice(0, Infinity, cursor);
    await this.attachSnapshot(action, null);
  }

  async playing(action: Action, { ops, posted }: Pick<Job, 'ops' | 'posted'>): Promise<void> {
    const entry = this.open.get(action)!;
    const moves = posted ? [] : ops.flatMap((op) => (op.type === 'move' ? op.at : []));
    entry.path.push(...moves.slice(0, MAX_PATH_POINTS - entry.path.length));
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
    if (failure) this.failed++;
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
    this.write();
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
    const { entries, total, failed, crash } = this;
    try {
      writeFileSync(this.options.file, renderReport({ ...this.run, entries, total, failed, crash }));
    } catch (error) {
      throw badFile(this.options.file, `the report cannot be written: ${messageOf(error)}`);
    }
  }

  /** A failure to write must not keep the other exit handlers from releasing keys and buttons. */
  private readonly onExit = (): void => {
    try {
      this.write();
    } catch (error) {
      console.error(messageOf(error));
    }
  };
}
