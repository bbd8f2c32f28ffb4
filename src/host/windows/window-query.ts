import type { WindowInfo } from '../../desktop/ports/index.js';
import { hasPattern } from '../../patterns.js';
import { checkInteger, checkOptions, invalid } from '../../validate.js';

/** A window has to match every field that is given. Text ignores case. */
export interface WindowQuery {
  /** A part of the title. */
  title?: string | RegExp;
  /** The whole class name. */
  className?: string | RegExp;
  /** The program's file name, with or without `.exe`. */
  processName?: string | RegExp;
  pid?: number;
}

type Comparison = (text: string, wanted: string) => boolean;

function textMatcher(name: string, pattern: unknown, same: Comparison): (text: string) => boolean {
  if (pattern === undefined) return () => true;
  if (pattern instanceof RegExp) return (text) => hasPattern(text, pattern);
  if (typeof pattern === 'string') return (text) => same(text.toLowerCase(), pattern.toLowerCase());
  throw invalid(name, pattern, 'a string or a RegExp');
}

/** The windows that match, exact titles first. */
export function select(windows: readonly WindowInfo[], query: WindowQuery): WindowInfo[] {
  checkOptions('query', query, ['title', 'className', 'processName', 'pid']);
  const title = textMatcher('title', query.title, (text, wanted) => text.includes(wanted));
  const className = textMatcher('className', query.className, (text, wanted) => text === wanted);
  const isProgram: Comparison = (text, wanted) => text === wanted || text === `${wanted}.exe`;
  const processName = textMatcher('processName', query.processName, isProgram);
  const pid = query.pid === undefined ? undefined : checkInteger('pid', query.pid, 1, 0xffffffff);
  const exact = (info: WindowInfo): number => Number(info.title === query.title);
  const matches = (info: WindowInfo): boolean =>
    title(info.title) &&
    className(info.className) &&
    processName(info.processName) &&
    (pid === undefined || info.pid === pid);
  return windows.filter(matches).sort((a, b) => exact(b) - exact(a));
}
