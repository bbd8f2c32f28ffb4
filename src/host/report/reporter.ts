import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { rectToScreen } from '../../desktop/frame.js';
import { keyName } from '../../desktop/key-names.js';
import type { Aim, View } from '../../engine/aim.js';
import type { Looks } from '../../engine/engine.js';
import type { Job, Op } from '../../engine/playback/job.js';
import type { Placed } from '../../engine/raise.js';
import { describeSought } from '../../engine/sight/sought.js';
import { guardExit, unguardExit } from '../../engine/threads/exit-guard.js';
import type { ArgsOf } from '../../engine/threads/link.js';
import { messageOf, type MousewrightError } from '../../errors.js';
import { cropImage, toDataUrl } from '../../formats/pictures/image.js';
import { badFile } from '../../formats/read-file.js';
import { centreOf, formatRect, intersect, shift } from '../../geometry.js';
import { checkFlag, checkOptions, checkString } from '../../validate.js';
import type { Action, Observer, Stage } from '../action.js';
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
export class Reporter implements Observer {
  private readonly entries: Entry[] = [];
  private readonly open: WeakMap<Action, Entry> = new WeakMap();
  private readonly run: Omit<Run, 'entries' | 'total' | 'failed'>;
  private readonly originMs: number;
  private total: number = 0;
  private failed: number = 0;

  /** A file that cannot be written is refused here, before anything is pressed. */
  constructor(
    private readonly stage: Stage,
    private readonly options: ReturnType<typeof readReportOptions>,
    about: Pick<Run, 'plugin' | 'seed'>,
  ) {
    this.run = { ...about, started: new Date() };
    this.originMs = stage.desktop.clock.now();
    this.write();
  }

  began(action: Action): void {
    const blank = { durationMs: 0, message: '', target: '', keys: '', view: null, region: null, press: null };
    const startMs = this.stage.desktop.clock.now() - this.originMs;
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
    entry.target = action.sought ? describeSought(action.sought) : formatRect(pressIn);
    entry.path.splice(0, Infinity, cursor);
    await this.look(action, null);
  }

  async playing(action: Action, { ops, posted }: Pick<Job, 'ops' | 'posted'>): Promise<void> {
    const entry = this.open.get(action)!;
    const moves = posted ? [] : ops.flatMap((op) => (op.type === 'move' ? op.at : []));
    entry.path.push(...moves.slice(0, MAX_PATH_POINTS - entry.path.length));
    const keys = keysIn(ops);
    if (keys)
      entry.keys = this.options.typedText
        ? `${entry.keys} ${keys}`.trim().slice(0, MAX_KEYS_LENGTH)
        : '(keys left out)';
    if (!entry.view) await this.look(action, null);
  }

  async ended(action: Action, failure: MousewrightError | null): Promise<void> {
    const entry = this.open.get(action);
    if (!entry) return;
    const { sought, progress, unseen } = action;
    entry.durationMs = this.stage.desktop.clock.now() - this.originMs - entry.startMs;
    entry.outcome = failure?.code ?? 'ok';
    entry.message = failure?.message ?? '';
    entry.press = action.name.startsWith('background.') ? null : (unseen?.point ?? progress.point);
    if (sought) entry.target = describeSought(sought);
    if (failure) this.failed++;
    if (failure?.code !== 'ABORTED' && (failure || !entry.view))
      await this.look(
        action,
        failure && { sought, at: entry.region ? centreOf(entry.region) : (entry.path.at(-1) ?? null) },
      );
    trimEntries(this.entries);
  }

  close(): void {
    unguardExit(this.onExit);
    this.write();
  }

  /** A window that cannot be seen leaves its entry without a picture. */
  private async look(action: Action, failed: ArgsOf<Looks, 'gatherEvidence'>[1]): Promise<void> {
    const evidence =
      action.hwnd === null ? null : await action.peek('gatherEvidence', action.hwnd, failed).catch(() => null);
    if (!evidence) return;
    const entry = this.open.get(action)!;
    const { image, ...view } = evidence;
    entry.view = { ...view, picture: image && toDataUrl(image) };
    if (!failed?.sought || !('picture' in failed.sought) || view.matches.length > 0) return;
    const part = view.closest && intersect(view.closest, view.area);
    const closest = image && part ? [cropImage(image, shift(part, { x: -view.area.left, y: -view.area.top }))] : [];
    entry.comparison = [failed.sought.picture, ...closest].map(toDataUrl);
  }

  private write(): void {
    const { entries, total, failed } = this;
    try {
      writeFileSync(this.options.file, renderReport({ ...this.run, entries, total, failed }));
    } catch (error) {
      throw badFile(this.options.file, `the report cannot be written: ${messageOf(error)}`);
    }
  }

  /** It must not keep the others from releasing what is down. */
  private readonly onExit = (): void => {
    try {
      this.write();
    } catch (error) {
      console.error(messageOf(error));
    }
  };
}
