/** The processes that come from one start of a program. */
export interface ProcessFamily {
  /** Those that are running now. */
  pids(): number[];
  /** The processor time that they have used, in ms. */
  cpuMs(): number;
  /** Whether a thread that has started after that time of `nowMs` waits for the disk, or sleeps for a set time. */
  waitsForWorkBegunAfter?(timeMs: number): boolean;
  /** What a process's main thread waits for: input alone, also a timer that may be due within `withinMs`, or anything else. */
  waitOf?(pid: number, withinMs: number): 'input' | 'timer' | 'other';
  close(): void;
}

export interface ProcessesPort {
  /** The variables that lead a new program to this desktop, and make it show its elements. Undefined removes one. */
  environment(): Record<string, string | undefined>;
  /** Follows a process that has just been started, with `LAUNCH_VARIABLE` set to `launchId`, and all that it starts. */
  follow(pid: number, launchId: string): ProcessFamily;
}

export const LAUNCH_VARIABLE = 'MOUSEWRIGHT_LAUNCH';
