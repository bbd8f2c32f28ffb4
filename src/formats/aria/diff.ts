// How a snapshot differs from a template that it does not match.
import { diffArrays } from 'diff';
import { orNull } from '../../errors.js';
import { Matcher } from './match.js';
import type { AriaNode } from './node.js';
import { readTemplate, type Template } from './template.js';
import { linesOf } from './write.js';

/** A longer diff shows only the lines near those that are missing. */
const MOST_LINES = 60;
const CONTEXT_LINES = 6;

interface Line {
  readonly text: string;
  readonly node?: AriaNode;
  readonly template?: Template;
}

function templateLines(text: string): Line[] {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  return lines.map((line) => ({ text: line.slice(indent), template: orNull(() => readTemplate(line))?.children[0] }));
}

function shorten(lines: readonly string[]): string[] {
  const missing = lines.flatMap((line, i) => (line.startsWith('-') ? i : []));
  if (lines.length <= MOST_LINES || missing.length === 0) return [...lines];
  const isKept = (i: number): boolean =>
    !lines[i]!.startsWith('+') || missing.some((at) => i >= at - CONTEXT_LINES && i <= at + 3 * CONTEXT_LINES);
  return lines.flatMap((line, i) => (isKept(i) ? line : i === 0 || isKept(i - 1) ? '+ …' : []));
}

/** A line of the snapshot counts as equal to a line of the template that it satisfies, at any depth. */
export function diffAgainstTemplate(nodes: readonly AriaNode[], template: string): string {
  const matcher = new Matcher(false);
  const comparator = (wanted: Line, seen: Line): boolean =>
    !!wanted.template && !!seen.node && matcher.matchesNode(seen.node, wanted.template);
  const lines = diffArrays<Line>(templateLines(template), linesOf(nodes), { comparator }).flatMap(
    ({ added, removed, value }) => value.map(({ text }) => `${removed ? '-' : added ? '+' : ' '} ${text}`),
  );
  return ['- expected', '+ seen', '', ...shorten(lines)].join('\n');
}
