import { writeFile } from 'node:fs/promises';

import { cannotWrite } from '../../formats/write-file.js';
import type { Report } from './command.js';

/** Titles and names come from other programs and from files. They must not drive the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

/** Rows as aligned columns. */
export function table(rows: readonly (readonly unknown[])[], indent: string = ''): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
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
