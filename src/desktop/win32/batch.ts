// Only cmd.exe can run a batch file, and it reads the arguments as a command line.
import { invalid } from '../../validate.js';

/** cmd.exe expands `%` and `!` even in quotes, and a batch file that takes an argument's quotes off would run the rest. */
const UNSAFE = /["%!^&|<>\p{Cc}]/u;
const NEEDS_NO_QUOTES = /^[\w.:\\/@+-]+$/;

export const isBatchFile = (file: string): boolean => /\.(bat|cmd)$/i.test(file);

function quote(word: string, index: number): string {
  if (NEEDS_NO_QUOTES.test(word)) return word;
  // A program that the batch file starts would read a last backslash as an escape of the closing quote.
  if (UNSAFE.test(word) || word.endsWith('\\'))
    throw invalid(
      `args[${index}]`,
      word,
      'free of " % ! ^ & | < >, control characters and a last backslash, which a batch file does not take as text. Launch the program that it starts',
    );
  return `"${word}"`;
}

/** The arguments for cmd.exe, which have to reach it as they are. */
export function batchArguments(file: string, args: readonly string[]): string[] {
  if (file.includes('%')) throw invalid('command', file, 'a batch file whose path has no %');
  return ['/d', '/v:off', '/s', '/c', `"${[`"${file}"`, ...args.map(quote)].join(' ')}"`];
}
