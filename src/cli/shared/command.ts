export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
  readonly repeats?: boolean;
}

export type Flags = Readonly<Record<string, Flag>>;

/** A parsed command line. */
export interface Args {
  /** The command's one positional argument, if it has one. */
  readonly operand: string;
  text(flag: string): string | undefined;
  all(flag: string): string[];
  has(flag: string): boolean;
}

export interface Report {
  /** For people. */
  readonly lines: readonly string[];
  /** For `--json`. */
  readonly data: unknown;
  readonly failed?: boolean;
}

/** One subcommand. */
export interface Subcommand {
  readonly summary: string;
  /** What the help calls its positional argument. */
  readonly operand?: string;
  readonly flags: Flags;
  run(args: Args): Promise<Report>;
}
