import { writeFile } from 'node:fs/promises';
import { escapeLine } from '../../control-characters.js';
import { cannotWrite } from '../../formats/write-file.js';
import type { Report } from './command.js';

/** All that the CLI prints goes through `print` or `printError`, which escape control characters. */
export function print(lines: readonly string[]): void {
  console.log(lines.map(escapeLine).join('\n'));
}

/** Prints to the standard error stream. */
export function printError(lines: readonly string[]): void {
  console.error(lines.map(escapeLine).join('\n'));
}

export const printJson = (data: unknown): void => print(JSON.stringify(data ?? null, null, 2).split('\n'));

/** Rows as aligned columns. */
export function table(rows: readonly (readonly unknown[])[], indent: string = ''): string[] {
  const cells = rows.map((row) => row.map((cell) => escapeLine(String(cell))));
  const widths = cells.reduce<number[]>((most, row) => row.map((cell, i) => Math.max(cell.length, most[i] ?? 0)), []);
  return cells.map((row) => (indent + row.map((cell, i) => cell.padEnd(widths[i]!)).join('  ')).trimEnd());
}

export async function save(file: string, content: string | Uint8Array): Promise<void> {
  await writeFile(file, content).catch((error: unknown) => {
    throw cannotWrite(file, error);
  });
}

/** Writes a document to `file`, or makes it the command's output if there is none. */
export async function deliver(document: string, file: string | undefined, data: unknown): Promise<Report> {
  if (file === undefined) return { lines: document.trimEnd().split('\n'), data };
  await save(file, document);
  return { lines: [`Wrote ${file}`], data: { file } };
}
