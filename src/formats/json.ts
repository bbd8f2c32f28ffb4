import { createScanner, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { lineAt } from './decode-text.js';
import { badFile } from './read-file.js';

/** The parsed tree takes up to 150 bytes a token. A region has 12 to 20 tokens. */
const MAX_TOKENS = 4_000_000;

function hasTooManyTokens(text: string): boolean {
  if (text.length <= MAX_TOKENS) return false;
  const scanner = createScanner(text, true);
  for (let count = 0; scanner.getPosition() < text.length; scanner.scan()) if (++count > MAX_TOKENS) return true;
  return false;
}

export const BACKSLASH_ADVICE = 'In JSON a single backslash starts an escape. Write a path with / or with \\\\';

function describeError({ error, offset, length }: ParseError, text: string): string {
  const code = printParseErrorCode(error);
  if (code === 'InvalidEscapeCharacter' || code === 'InvalidUnicode')
    return `it is not valid JSON: ${text.slice(offset, offset + Math.min(length, 80))} has a stray backslash. ${BACKSLASH_ADVICE}`;
  return `it is not valid JSON (${code.replace(/\B[A-Z]/g, ' $&').toLowerCase()})`;
}

/** A JSON text whose values know their lines. Comments and trailing commas are allowed. */
export class JsonFile {
  readonly root: Node;

  constructor(
    private readonly text: string,
    private readonly name: string,
  ) {
    if (hasTooManyTokens(text))
      throw badFile(
        name,
        `it is over the limit of ${MAX_TOKENS / 1e6} million JSON values and punctuation marks. Split it`,
      );
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      root = parseTree(text, errors, { allowTrailingComma: true });
    } catch {
      throw badFile(name, 'its JSON is nested too deeply');
    }
    const [error] = errors;
    if (error) throw badFile(this.where(error.offset), describeError(error, text));
    if (!root) throw badFile(this.where(0), 'it is not valid JSON (value expected)');
    this.root = root;
  }

  where(offset: number): string {
    return `${this.name}, line ${lineAt(this.text, offset)}`;
  }

  fail(node: Node, cause: string): never {
    throw badFile(this.where(node.offset), cause);
  }

  /** An object's members in order, with any repeated names. */
  members(node: Node, what: string): [string, Node][] {
    if (node.type !== 'object') this.fail(node, `${what} must be an object`);
    return node.children!.map(({ children }) => [children![0]!.value as string, children![1]!]);
  }
}
