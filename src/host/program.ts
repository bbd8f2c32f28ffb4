import type { ChildProcess } from 'node:child_process';
import { describeWindow, need, type ProcessFamily, type WindowInfo } from '../desktop/ports/index.js';
import { attempt } from '../engine/playback/held.js';
import { listWindows } from '../engine/queries.js';
import { guardExit, unguardExit } from '../engine/threads/exit-guard.js';
import { orNull, warn } from '../errors.js';
import { delay, nowMs, yieldToEventLoop } from '../timers.js';
import { show } from '../validate.js';
import type { AdoptedWindow } from './adopted-window.js';
import { CpuWatch } from './cpu-watch.js';
import type { LaunchOutput } from './launch-output.js';
import type { ActionQueue } from './queue.js';

export interface Closing {
  /** How long a program that does nothing gets to end. */
  readonly timeoutMs: number;
  /** How long one that is still working gets. */
  readonly graceMs: number;
  readonly signal?: AbortSignal;
}

export interface CloseResult {
  /** Whether a process had to be ended. */
  readonly forced: boolean;
}

export const DEFAULT_CLOSING: Closing = { timeoutMs: 3000, graceMs: 15_000 };
/** How long a process gets after each signal. */
const SIGNAL_LIMIT_MS = 1000;
const POLL_MS = 20;
/** How often a program is asked whether it is still working. */
const WORK_POLL_MS = 250;

/** One start of a program, and the processes that come from it. */
export class Program {
  private closing: Promise<CloseResult> | null = null;
  private readonly cpu: CpuWatch;
  /** The processes that have been seen with a window. The others are helpers. */
  private readonly owners: Set<number> = new Set();
  /** The pixels of the windows that have come since the request to close. */
  private dialogsLook: string = '';
  private adopted: AdoptedWindow | null = null;

  constructor(
    private readonly queue: ActionQueue,
    private readonly command: string,
    private readonly child: ChildProcess,
    private readonly family: ProcessFamily,
    private readonly output: LaunchOutput,
  ) {
    child.unref();
    this.cpu = new CpuWatch(family);
    guardExit(this.kill);
  }

  /** The program's own among these windows. */
  own(all: readonly WindowInfo[]): WindowInfo[] {
    if (this.adopted) return this.adopted.own(all);
    const pids = this.family.pids();
    const own = all.filter(({ pid }) => pid !== null && pids.includes(pid));
    for (const { pid } of own) this.owners.add(pid!);
    return own;
  }

  /** Whether all its processes have ended, and the first without an error, as those of a stub do. */
  hasEndedCleanly(): boolean {
    return this.child.exitCode === 0 && this.family.pids().length === 0;
  }

  /** From now on the program is this window. */
  adopt(window: AdoptedWindow): void {
    this.adopted = window;
  }

  /** How the program has ended, once nothing of it is left. */
  whyEnded(): string | null {
    const { exitCode, signalCode } = this.child;
    if ((exitCode ?? signalCode) === null || this.isRunning()) return null;
    const advice =
      exitCode === 0
        ? ' If it hands its work to another process, name the new window with the option window, or pass its flag for a new instance.'
        : '';
    return `ended with ${signalCode ?? `exit code ${exitCode}`} before it showed a window.${advice}${this.describeOutput()}`;
  }

  describeOutput(): string {
    const tail = this.output.tail().trimEnd();
    return tail ? ` Its output ends with:\n${tail}` : '';
  }

  /** Without `closing`, or before the first window, the processes are ended at once, and no warning tells of that. */
  close(closing: Closing | null): Promise<CloseResult> {
    return (this.closing ??= this.end(this.owners.size > 0 || this.adopted ? closing : null));
  }

  /** A request to close can overtake the work that the last input began, such as a dialog's saving of a file, and cancel it. */
  async finishWork({ graceMs, signal }: Closing): Promise<void> {
    const { lastPressMs, settleLeftMs } = this.queue;
    const endMs = Math.min(nowMs(), lastPressMs) + graceMs;
    this.cpu.stopLearning();
    if (nowMs() >= endMs) return;
    const isWorking = (): boolean => this.cpu.isBusy() || !!this.family.waitsForWorkBegunAfter?.(lastPressMs);
    if (await this.hasEnded(Math.min(graceMs, Math.max(0, settleLeftMs - WORK_POLL_MS)), signal)) return;
    this.cpu.restart();
    do if (await this.hasEnded(Math.min(WORK_POLL_MS, endMs - nowMs()), signal)) return;
    while (nowMs() < endMs && !signal?.aborted && isWorking());
  }

  private async end(closing: Closing | null): Promise<CloseResult> {
    const forced = !(closing && (await this.askToClose(closing))) && this.family.pids().length > 0;
    if (forced && closing) await this.tellOfForcedEnd();
    if (forced) {
      this.signal('SIGTERM');
      if (!(await this.hasEnded(SIGNAL_LIMIT_MS))) this.kill();
      await this.hasEnded(SIGNAL_LIMIT_MS);
    }
    await this.waitForWindowsToGo();
    unguardExit(this.kill);
    this.cpu.stopLearning();
    this.family.close();
    this.output.close();
    return { forced };
  }

  /** A desktop learns of a process's end a moment later, and lists its windows until then. */
  private async waitForWindowsToGo(): Promise<void> {
    const isListed = (): boolean => this.allWindows().some(({ pid }) => pid !== null && this.owners.has(pid));
    for (const endMs = nowMs() + SIGNAL_LIMIT_MS; this.owners.size > 0 && isListed() && nowMs() < endMs;)
      await delay(POLL_MS);
  }

  /** Tells whether the program has ended by itself. */
  private async askToClose(closing: Closing): Promise<boolean> {
    const { timeoutMs, graceMs, signal } = closing;
    if (this.adopted) return this.closeAdopted(this.adopted, closing);
    if (graceMs === 0) return false;
    await this.finishWork(closing);
    this.cpu.restart();
    const asked = this.windows();
    const askedMs = nowMs();
    for (const { hwnd } of asked) attempt(() => need(this.queue.context.desktop, 'windows').close(hwnd));
    for (let workedMs = askedMs; !(await this.hasEnded(Math.min(WORK_POLL_MS, timeoutMs), signal));) {
      if (await this.isClosing(asked, askedMs, askedMs + graceMs - nowMs())) workedMs = nowMs();
      if (signal?.aborted || nowMs() >= Math.min(askedMs + graceMs, workedMs + timeoutMs)) return false;
    }
    return true;
  }

  /** The window's process is not ours to end, so a window that stays is left open. */
  private async closeAdopted(adopted: AdoptedWindow, closing: Closing): Promise<boolean> {
    await this.finishWork(closing);
    adopted.askToClose();
    if (await this.hasEnded(Math.max(closing.timeoutMs, SIGNAL_LIMIT_MS), closing.signal)) return true;
    warn(
      `The window ${show(adopted.window.title)} is still open. ${show(this.command)} has handed its work to a process that the host did not start, and so does not end. Answer its question before closing, or raise timeoutMs.`,
    );
    await yieldToEventLoop();
    return false;
  }

  /** Whether the program shows a sign of work. One that has put up a question, and waits for the answer, shows none. */
  private async isClosing(asked: readonly WindowInfo[], askedMs: number, leftMs: number): Promise<boolean> {
    const { family } = this;
    if (this.cpu.isBusy() || family.waitsForWorkBegunAfter?.(askedMs)) return true;
    const shown = this.windows();
    const owners = family.pids().filter((pid) => this.owners.has(pid));
    const waits = owners.map((pid) => family.waitOf?.(pid, leftMs));
    // A process that has closed its windows may still be saving.
    if (shown.length === 0) return waits.some((wait) => wait !== 'input');
    const hwnds = shown.map(({ hwnd }) => hwnd);
    const dialogs = hwnds.filter((hwnd) => !asked.some((window) => window.hwnd === hwnd));
    const activity = await this.queue.context.engine.query('readActivity', hwnds, dialogs).catch(() => null);
    const showsProgress = !!activity && activity.look !== this.dialogsLook;
    this.dialogsLook = activity?.look ?? '';
    return (
      !!activity?.isBusy ||
      showsProgress ||
      waits.includes('other') ||
      (dialogs.length === 0 && waits.includes('timer'))
    );
  }

  private async tellOfForcedEnd(): Promise<void> {
    const windows = need(this.queue.context.desktop, 'windows');
    const names = this.windows().map(({ hwnd }) => describeWindow(windows, hwnd));
    const processes = this.family.pids().map((pid) => `${show(this.family.nameOf?.(pid) || 'unknown')} (pid ${pid})`);
    const state =
      names.length > 0
        ? `It still showed ${names.join(' and ')}. Answer its question before closing, or raise`
        : `It had no window left, and ${processes.length} process(es): ${processes.join(', ')}. If they need longer, raise`;
    warn(
      `${show(this.command)} has not ended by itself, so its processes were ended, and any unsaved work is lost. ${state} timeoutMs and graceMs.`,
    );
    // Node prints a warning late, and the caller may exit as soon as the program is closed.
    await yieldToEventLoop();
  }

  windows(): WindowInfo[] {
    return this.own(this.allWindows());
  }

  /** None once the desktop has gone. */
  private allWindows(): WindowInfo[] {
    return orNull(() => listWindows(this.queue.context.desktop)) ?? [];
  }

  private isRunning(): boolean {
    return this.adopted?.isOpen() ?? this.family.pids().length > 0;
  }

  private async hasEnded(limitMs: number, signal?: AbortSignal): Promise<boolean> {
    for (const endMs = nowMs() + limitMs; this.isRunning(); await delay(POLL_MS))
      if (nowMs() >= endMs || signal?.aborted) return false;
    return true;
  }

  private signal(name: NodeJS.Signals): void {
    for (const pid of this.family.pids()) attempt(() => process.kill(pid, name));
  }

  private readonly kill = (): void => this.signal('SIGKILL');
}
