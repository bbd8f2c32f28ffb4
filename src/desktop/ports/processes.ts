/** The processes that come from one start of a program. */
export interface ProcessFamily {
  /** Those that are running now. */
  pids(): number[];
  /** The processor time that they have used, in ms. */
  cpuMs(): number;
  /** Whether a thread that has started after that time of `nowMs` waits for the disk, or sleeps for a set time. */
  waitsForWorkBegunAfter?(timeMs: number): boolean;
  /** The timeout with which a process's event loop waits. Null if it has none, or that cannot be read. */
  nextTimerMs?(pid: number): number | null;
  close(): void;
}

export interface ProcessesPort {
  /** The variables that lead a new program to this desktop, and make it show its elements. Undefined removes one. */
  environment(): Record<string, string | undefined>;
  /** Follows a process that has just been started, with `LAUNCH_VARIABLE` set to `launchId`, and all that it starts. */
  follow(pid: number, launchId: string): ProcessFamily;
}

export const LAUNCH_VARIABLE = 'MOUSEWRIGHT_LAUNCH';
