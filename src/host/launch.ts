import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import type { Hwnd } from '../contract.js';
import { LAUNCH_VARIABLE, need, unlessGone, type ProcessFamily, type WindowInfo } from '../desktop/ports/index.js';
import { attempt } from '../engine/playback/held.js';
import { listWindows } from '../engine/queries.js';
import { hostClosed } from '../engine/refusals.js';
import { guardExit, unguardExit } from '../engine/threads/exit-guard.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { delay, nowMs } from '../timers.js';
import { checkObject, checkOptions, checkString, invalid, show } from '../validate.js';
import type { HostContext } from './action.js';
import { LaunchOutput } from './launch-output.js';
import { createLocator, type Locator, type RelativeQuery } from './locator/locator.js';
import { readQuery } from './locator/query.js';
import type { LocatorContext } from './locator/search.js';
import type { ActionQueue } from './queue.js';
import { select, type WindowQuery } from './windows/window-query.js';
import { checkWait, type WaitOptions } from './windows/windows.js';

export interface LaunchOptions extends WaitOptions {
  args?: readonly string[];
  /** Variables to add to this process's own. */
  env?: Readonly<Record<string, string | undefined>>;
  cwd?: string;
  /** Which of the program's windows to wait for. Default: its first, other than a splash screen. */
  window?: WindowQuery;
}

/** A program that the host has started. */
export interface App extends AsyncDisposable {
  readonly hwnd: Hwnd;
  /** The process that owns the window, which can be a descendant of the one that was started. */
  readonly pid: number;
  locate(query: RelativeQuery): Locator;
  /** Lets the program finish with the last input, asks its windows to close, waits for `timeoutMs` (default 3,000), and then ends its processes. */
  close(options?: WaitOptions): Promise<void>;
}

const LAUNCH_LIMIT_MS = 30_000;
const CLOSE_LIMIT_MS = 3000;
/** How long a process gets after each signal. */
const SIGNAL_LIMIT_MS = 1000;
const POLL_MS = 20;
/** A program is at rest once it has used no processor time for this long. One that animates never is, hence the limit. */
const REST_MS = 100;
const REST_LIMIT_MS = 2000;

function checkWord(name: string, value: unknown): string {
  if (checkString(name, value).includes('\0')) throw invalid(name, value, 'free of NUL');
  return value as string;
}

function readOptions(options: LaunchOptions): Required<Pick<LaunchOptions, 'args' | 'env' | 'window'>> & LaunchOptions {
  const {
    args = [],
    env = {},
    cwd,
    window = {},
    timeoutMs = LAUNCH_LIMIT_MS,
    signal,
  } = checkOptions('options', options, ['args', 'env', 'cwd', 'window', 'timeoutMs', 'signal']);
  if (!Array.isArray(args)) throw invalid('args', args, 'a list of strings');
  args.forEach((word, i) => checkWord(`args[${i}]`, word));
  for (const [name, value] of Object.entries(checkObject('env', env)))
    checkWord(`env.${checkWord('env', name)}`, value ?? '');
  select([], window);
  return {
    args,
    env,
    window,
    cwd: cwd === undefined ? cwd : checkWord('cwd', cwd),
    ...checkWait({ timeoutMs, signal }),
  };
}

/** One start of a program, and the processes that come from it. */
class Launch {
  private closing: Promise<void> | null = null;

  constructor(
    private readonly context: HostContext,
    private readonly queue: ActionQueue,
    private readonly child: ChildProcess,
    private readonly family: ProcessFamily,
    private readonly output: LaunchOutput,
  ) {
    child.unref();
    guardExit(this.kill);
  }

  async windows(): Promise<WindowInfo[]> {
    const all = await this.context.engine.query('listWindows');
    const pids = this.family.pids();
    return all.filter(({ pid }) => pid !== null && pids.includes(pid));
  }

  /** How the program has ended, once none of its processes is left. */
  whyEnded(): string | null {
    const { exitCode, signalCode } = this.child;
    if ((exitCode ?? signalCode) === null || this.family.pids().length > 0) return null;
    const advice =
      exitCode === 0
        ? ' If it hands its work to a copy that is running already, pass its flag for a new instance.'
        : '';
    return `ended with ${signalCode ?? `exit code ${exitCode}`} before it showed a window.${advice}${this.describeOutput()}`;
  }

  describeOutput(): string {
    const tail = this.output.tail().trimEnd();
    return tail ? ` Its output ends with:\n${tail}` : '';
  }

  close(askLimitMs: number, signal?: AbortSignal): Promise<void> {
    return (this.closing ??= this.end(askLimitMs, signal));
  }

  private async end(askLimitMs: number, signal?: AbortSignal): Promise<void> {
    const { desktop } = this.context;
    const windows = need(desktop, 'windows');
    const hasEnded = async (limitMs: number, stop?: AbortSignal): Promise<boolean> => {
      for (const endMs = nowMs() + limitMs; this.family.pids().length > 0; await delay(POLL_MS))
        if (nowMs() >= endMs || stop?.aborted) return false;
      return true;
    };
    if (askLimitMs > 0) await this.waitForRest(Math.min(askLimitMs, REST_LIMIT_MS), signal);
    let asked = false;
    const pids = this.family.pids();
    attempt(() => {
      for (const { hwnd, pid } of askLimitMs > 0 ? listWindows(desktop) : [])
        if (pids.includes(pid!)) attempt(() => (windows.close(hwnd), (asked = true)));
    });
    if (!(await hasEnded(asked ? askLimitMs : 0, signal))) {
      this.signal('SIGTERM');
      if (!(await hasEnded(SIGNAL_LIMIT_MS))) this.kill();
      await hasEnded(SIGNAL_LIMIT_MS);
    }
    unguardExit(this.kill);
    this.family.close();
    this.output.close();
  }

  /** A request to close can overtake the work that the last click began, such as a dialog's saving of a file, and cancel it. */
  private async waitForRest(limitMs: number, signal?: AbortSignal): Promise<void> {
    const endMs = Math.min(nowMs() + limitMs, this.queue.lastPressMs + REST_LIMIT_MS);
    for (let usedMs = NaN; nowMs() < endMs && !signal?.aborted; await delay(REST_MS)) {
      const before = usedMs;
      usedMs = this.family.cpuMs();
      if (usedMs === before || this.family.pids().length === 0) return;
    }
  }

  private signal(name: NodeJS.Signals): void {
    for (const pid of this.family.pids()) attempt(() => process.kill(pid, name));
  }

  private readonly kill = (): void => this.signal('SIGKILL');
}

/** Starts a host's programs, and ends those that are left when the host closes. */
export class Launcher {
  private readonly launches: Set<Launch> = new Set();

  constructor(
    private readonly context: HostContext,
    private readonly locators: LocatorContext,
  ) {}

  async launch(command: string, options: LaunchOptions): Promise<App> {
    if (checkWord('command', command) === '') throw invalid('command', command, "a program's name or path");
    const { args, env, cwd, window, timeoutMs, signal } = readOptions(options);
    const { desktop, engine } = this.context;
    const [processes, windows] = [need(desktop, 'processes'), need(desktop, 'windows')];
    if (engine.flag.closed) throw hostClosed();
    const launchId = randomUUID();
    const output = new LaunchOutput();
    const child = spawn(command, args, {
      cwd,
      env: { ...process.env, ...processes.environment(), ...env, [LAUNCH_VARIABLE]: launchId },
      stdio: ['ignore', output.stdio, output.stdio],
      detached: process.platform !== 'win32',
    });
    if (child.pid === undefined) {
      output.close();
      const cause = await new Promise<Error>((resolve) => child.once('error', resolve));
      const advice = 'Name a program that is installed, and put its arguments in args: no shell is used';
      throw new MousewrightError(
        'INVALID_ARGUMENT',
        `${show(command)} cannot be started${cwd ? ` in ${show(cwd)}` : ''}: ${cause.message}. ${advice}.`,
        { cause },
      );
    }
    const launch = new Launch(this.context, this.locators.queue, child, processes.follow(child.pid, launchId), output);
    this.launches.add(launch);
    const close = async (limitMs: number, stop?: AbortSignal): Promise<void> => {
      await launch.close(limitMs, stop);
      this.launches.delete(launch);
    };

    async function findWindow(): Promise<WindowInfo | Refusal> {
      const own = (await launch.windows()).filter(
        ({ hwnd }) => !unlessGone(() => windows.isSplash?.(hwnd)) && windows.exists(hwnd),
      );
      // The last is the hindmost, which a dialog at the program's start lies in front of.
      const found = window.title === undefined ? select(own, window).at(-1) : select(own, window)[0];
      const ended = found ? null : launch.whyEnded();
      if (ended) throw new MousewrightError('WINDOW_GONE', `${show(command)} ${ended}`);
      const shown = own.length > 0 ? ` It shows ${own.map(({ title }) => show(title)).join(', ')}.` : '';
      return (
        found ??
        new MousewrightError(
          'TIMEOUT',
          `${show(command)} has shown no matching window within ${timeoutMs} ms.${shown}${launch.describeOutput()}`,
        )
      );
    }

    try {
      const { hwnd, pid } = await this.locators.queue.wait({ name: 'launch', hwnd: null, signal }, findWindow, {
        timeoutMs: timeoutMs!,
        waitsFor: ['TIMEOUT'],
      });
      output.keepSmall();
      const app: App = {
        hwnd,
        pid: pid!,
        locate: (query) => createLocator(this.locators, readQuery(hwnd, query)),
        async close(closeOptions = {}) {
          const checked = checkWait({
            timeoutMs: CLOSE_LIMIT_MS,
            ...checkOptions('options', closeOptions, ['timeoutMs', 'signal']),
          });
          await close(checked.timeoutMs, checked.signal);
        },
        [Symbol.asyncDispose]: () => app.close(),
      };
      return app;
    } catch (error) {
      await close(0);
      throw error;
    }
  }

  async closeAll(): Promise<void> {
    await Promise.all([...this.launches].map((launch) => launch.close(CLOSE_LIMIT_MS)));
  }
}
