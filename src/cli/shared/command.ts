import { parseArgs } from 'node:util';
import type { Point, Rect } from '../../contract.js';
import { MousewrightError, messageOf } from '../../errors.js';
import { invalid, show } from '../../validate.js';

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
  /** The words after `--`, for a subcommand that runs another program. */
  readonly command: readonly string[];
  /** The flags, as they were given. */
  readonly inOrder: readonly { readonly flag: string; readonly value?: string }[];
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
  /** The exit code of another program, to pass on. */
  readonly exitCode?: number;
}

/** One subcommand. */
export interface Subcommand {
  readonly summary: string;
  /** What the help calls its positional argument. */
  readonly operand?: string;
  /** Whether it takes another program's command line after `--`. */
  readonly command?: 'required' | 'optional';
  readonly flags: Flags;
  run(args: Args): Promise<Report>;
}

export const COMMON_FLAGS: Flags = {
  json: { help: 'print the result, or the error, as JSON' },
  help: { help: 'show this help' },
};

export const usageError = (message: string): MousewrightError => new MousewrightError('INVALID_ARGUMENT', message);

/** `parseArgs` takes a value that starts with a dash for a flag, and coordinates can be negative. */
function joinNegatives(argv: readonly string[], flags: Flags): string[] {
  return argv.reduce<string[]>((result, word) => {
    const before = result.at(-1) ?? '';
    if (/^-\d/.test(word) && before.startsWith('--') && flags[before.slice(2)]?.value)
      return [...result.slice(0, -1), `${before}=${word}`];
    return [...result, word];
  }, []);
}

export function parseCommandLine(name: string, command: Subcommand, argv: readonly string[]): Args {
  const flags = { ...command.flags, ...COMMON_FLAGS };
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { value }]) => [
      flag,
      { type: value ? 'string' : 'boolean', multiple: true } as const,
    ]),
  );
  const advice = `See "mousewright ${name} --help".`;
  let parsed;
  try {
    parsed = parseArgs({
      args: joinNegatives(argv, flags),
      options: { ...options, help: { type: 'boolean', multiple: true, short: 'h' } },
      allowPositionals: true,
      tokens: true,
    });
  } catch (error) {
    throw usageError(`${messageOf(error).replace(/\.?$/, '.')} ${advice}`);
  }
  const { positionals } = parsed;
  const values = parsed.values as Record<string, string[] | undefined>;
  const all = (flag: string): string[] => values[flag] ?? [];
  const repeated = Object.keys(flags).find((flag) => all(flag).length > 1 && !flags[flag]!.repeats);
  if (repeated) throw usageError(`--${repeated} is given more than once. ${advice}`);
  const afterDashes =
    command.command && argv.includes('--')
      ? positionals.splice(positionals.length - argv.slice(argv.indexOf('--') + 1).length)
      : [];
  if (command.command === 'required' && afterDashes.length === 0 && !values.help)
    throw usageError(`Put the command to run after --. ${advice}`);
  const wanted = command.operand ? 1 : 0;
  if (positionals.length > wanted)
    throw usageError(`${show(positionals[wanted])} is one argument too many. Quote text that has spaces. ${advice}`);
  if (positionals.length < wanted && !values.help) throw usageError(`${command.operand} is missing. ${advice}`);
  return {
    operand: positionals[0] ?? '',
    command: afterDashes,
    inOrder: parsed.tokens.flatMap((token) =>
      token.kind === 'option' ? { flag: token.name, value: token.value } : [],
    ),
    all,
    text: (flag) => all(flag)[0],
    has: (flag) => all(flag).length > 0,
  };
}

/** A flag's comma-separated numbers; undefined if the flag is not given. Ranges are checked where they are used. */
export function numbers(
  args: Args,
  flag: string,
  shape: string,
  counts: readonly number[] = [shape.split(',').length],
): number[] | undefined {
  const text = args.text(flag);
  if (text === undefined) return undefined;
  const values = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (!counts.includes(values.length) || !values.every(Number.isFinite)) throw invalid(`--${flag}`, text, shape);
  return values;
}

export const numberFlag = (args: Args, flag: string): number | undefined => numbers(args, flag, 'a number')?.[0];

export function pointFlag(args: Args, flag: string): Point | undefined {
  const values = numbers(args, flag, 'X,Y');
  return values && { x: values[0]!, y: values[1]! };
}

export function rectFlag(args: Args, flag: string): Rect | undefined {
  const values = numbers(args, flag, 'LEFT,TOP,RIGHT,BOTTOM');
  return values && { left: values[0]!, top: values[1]!, right: values[2]!, bottom: values[3]! };
}

export const jsonFlag = (args: Args, flag: string): object | undefined => parseJsonFlag(flag, args.text(flag));

export function parseJsonFlag(flag: string, text: string | undefined): object | undefined {
  try {
    return text === undefined ? undefined : (JSON.parse(text) as object);
  } catch {
    throw invalid(`--${flag}`, text, 'JSON, such as {"preset":"quick"}');
  }
}
