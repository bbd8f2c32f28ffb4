import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { LAUNCH_VARIABLE, need, unlessGone, type Invocation, type WindowInfo } from '../desktop/ports/index.js';
import { listWindows } from '../engine/queries.js';
import { hostClosed } from '../engine/refusals.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { checkNumber, checkObject, checkOptions, checkString, invalid, MAX_WAIT_MS, show } from '../validate.js';
import type { Action, HostContext } from './action.js';
import { AdoptedWindow, isSameWindow } from './adopted-window.js';
import type { App, CloseOptions } from './app.js';
import { createApp } from './create-app.js';
import { LaunchOutput } from './launch-output.js';
import type { LocatorContext } from './locator/search.js';
import { MainWindow } from './main-window.js';
import { DEFAULT_CLOSING, Program, type CloseResult, type Closing } from './program.js';
import { select, type WindowQuery } from './windows/window-query.js';
import { checkWait, type WaitOptions } from './windows/windows.js';

export interface LaunchOptions extends WaitOptions {
  args?: readonly string[];
  /** Variables to add to this process's own. */
  env?: Readonly<Record<string, string | undefined>>;
  cwd?: string;
  /** Which of the program's windows to wait for. Default: its first, other than a splash screen. If the program hands its work on and ends, a new window that matches is taken. */
  window?: WindowQuery;
}

const LAUNCH_LIMIT_MS = 30_000;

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

/** A `timeoutMs` that is given alone is the whole limit. */
function readClosing(options: CloseOptions): Closing {
  const { graceMs, ...rest } = checkOptions('options', options, ['graceMs', 'timeoutMs', 'signal']);
  const { timeoutMs, signal } = checkWait({ ...rest, timeoutMs: rest.timeoutMs ?? DEFAULT_CLOSING.timeoutMs });
  const wholeMs = graceMs ?? rest.timeoutMs ?? DEFAULT_CLOSING.graceMs;
  return { timeoutMs, signal, graceMs: checkNumber('graceMs', wholeMs, 0, MAX_WAIT_MS) };
}

/** Node throws some failures to start at once, and tells of the others in an event. */
function start(
  { file, args, env, hasQuotedArgs }: Invocation,
  output: LaunchOutput,
  cwd?: string,
): ChildProcess | Promise<Error> {
  try {
    const child = spawn(file, args, {
      cwd,
      env,
      stdio: ['ignore', output.stdio, output.stdio],
      detached: process.platform !== 'win32',
      windowsVerbatimArguments: hasQuotedArgs,
    });
    return child.pid === undefined ? new Promise((resolve) => child.once('error', resolve)) : child;
  } catch (error) {
    return Promise.resolve(error as Error);
  }
}

/** The last is the hindmost, which a dialog at the program's start lies in front of. */
const firstOf = (windows: readonly WindowInfo[], query: WindowQuery): WindowInfo | undefined =>
  select(windows, query).at(query.title === undefined ? -1 : 0);

/** Starts a host's programs, and ends those that are left when the host closes. */
export class Launcher {
  private readonly programs: Set<Program> = new Set();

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
    const variables = { ...process.env, ...processes.environment(), ...env, [LAUNCH_VARIABLE]: launchId };
    const asked = { file: command, args, env: variables, cwd };
    const invocation: Invocation = processes.resolve?.(asked) ?? asked;
    const handsOnTo = Object.values(window).some((each) => each !== undefined) ? window : invocation.handsOnTo;
    const older = handsOnTo ? listWindows(desktop) : [];
    const output = new LaunchOutput();
    const child = start(invocation, output, cwd);
    if (child instanceof Promise) {
      output.close();
      const cause = await child;
      const advice = 'Name a program that is installed, and put its arguments in args: no shell is used';
      throw new MousewrightError(
        'INVALID_ARGUMENT',
        `${show(command)} cannot be started${cwd ? ` in ${show(cwd)}` : ''}: ${cause.message}. ${advice}.`,
        { cause },
      );
    }
    const program = new Program(this.locators.queue, command, child, processes.follow(child.pid!, launchId), output);
    if (this.programs.size === 0) process.once('beforeExit', this.finishWork);
    this.programs.add(program);
    const close = (closing: Closing | null): Promise<CloseResult> => this.close(program, closing);

    const adoptNew = (all: readonly WindowInfo[], query: WindowQuery): WindowInfo | Refusal => {
      const taken = [...older, ...[...this.programs].flatMap((other) => other.own(all))];
      const fresh = all.filter((each) => !taken.some((old) => isSameWindow(old, each)));
      const found = firstOf(fresh, query);
      if (found) program.adopt(new AdoptedWindow(desktop, found, older));
      const open = select(older, query).map(({ title }) => show(title));
      const advice =
        open.length > 0
          ? ` It may have used ${open.join(' or ')}, which was open before: pass its flag for a new window.`
          : '';
      const missing = `${show(command)} has ended with exit code 0, and no new window has matched ${show(query)} within ${timeoutMs} ms.`;
      return found ?? new MousewrightError('TIMEOUT', `${missing}${advice}${program.describeOutput()}`);
    };

    async function findWindow(action: Action): Promise<WindowInfo | Refusal> {
      const isProper = ({ hwnd }: WindowInfo): boolean =>
        !unlessGone(() => windows.isSplash?.(hwnd)) && windows.exists(hwnd);
      const all = await action.query('listWindows');
      const own = program.own(all).filter(isProper);
      const found = firstOf(own, window);
      const ended = found ? null : program.whyEnded();
      if (ended && handsOnTo && program.hasEndedCleanly()) return adoptNew(all.filter(isProper), handsOnTo);
      if (ended) throw new MousewrightError('WINDOW_GONE', `${show(command)} ${ended}`);
      const shown = own.length > 0 ? ` It shows ${own.map(({ title }) => show(title)).join(', ')}.` : '';
      return (
        found ??
        new MousewrightError(
          'TIMEOUT',
          `${show(command)} has shown no matching window within ${timeoutMs} ms.${shown}${program.describeOutput()}`,
        )
      );
    }

    try {
      const first = await this.locators.queue.wait({ name: 'launch', hwnd: null, signal }, findWindow, {
        timeoutMs: timeoutMs!,
        waitsFor: ['TIMEOUT'],
      });
      output.keepSmall();
      const main = new MainWindow(this.context, program, window, first);
      return createApp(this.locators, program, main, async (closing = {}) => close(readClosing(closing)));
    } catch (error) {
      await close(null);
      throw error;
    }
  }

  async closeAll(): Promise<void> {
    await Promise.all([...this.programs].map((program) => this.close(program, DEFAULT_CLOSING)));
  }

  private async close(program: Program, closing: Closing | null): Promise<CloseResult> {
    const result = await program.close(closing);
    this.programs.delete(program);
    if (this.programs.size === 0) process.off('beforeExit', this.finishWork);
    return result;
  }

  /** A script that ends without closing its host ends the programs too. They get the time for its last input first. */
  private readonly finishWork = (): void => this.programs.forEach((each) => void each.finishWork(DEFAULT_CLOSING));
}
