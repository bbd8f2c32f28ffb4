/** The processes that come from one start of a program. */
export interface ProcessFamily {
  /** Those that are running now. */
  pids(): number[];
  /** The processor time that they have used, in ms. */
  cpuMs(): number;
  /** The name of a process's program. Empty if it cannot be read. */
  nameOf?(pid: number): string;
  /** Whether a thread that has started after that time of `nowMs` waits for the disk, or sleeps for a set time. */
  waitsForWorkBegunAfter?(timeMs: number): boolean;
  /** What a process's main thread waits for: input alone, also a timer that may be due within `withinMs`, or anything else. */
  waitOf?(pid: number, withinMs: number): 'input' | 'timer' | 'other';
  close(): void;
}

/** A program as its caller names it. */
export interface Command {
  readonly file: string;
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd?: string;
}

/** What to start for a command. */
export interface Invocation extends Omit<Command, 'cwd'> {
  /** Whether the arguments have their quotes already. */
  readonly hasQuotedArgs?: boolean;
  /** For a known stub: the window of the process that it hands its work to. */
  readonly handsOnTo?: { readonly processName?: RegExp; readonly className?: RegExp };
}

export interface ProcessesPort {
  /** For a system that finds or starts programs in ways that Node does not know. */
  resolve?(command: Command): Invocation;
  /** The variables that lead a new program to this desktop, and make it show its elements. Undefined removes one. */
  environment(): Record<string, string | undefined>;
  /** Follows a process that has just been started, with `LAUNCH_VARIABLE` set to `launchId`, and all that it starts. */
  follow(pid: number, launchId: string): ProcessFamily;
}

export const LAUNCH_VARIABLE = 'MOUSEWRIGHT_LAUNCH';
