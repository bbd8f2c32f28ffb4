import type { Element } from '../../desktop/ports/index.js';
import type { InView } from '../../engine/resolve/in-view.js';
import { describeSelector } from '../../engine/resolve/resolvers.js';
import { isRefusal, MousewrightError, toMousewrightError, type Refusal } from '../../errors.js';
import { writeSnapshot } from '../../formats/aria/write.js';
import { invalid } from '../../validate.js';
import type { WaitOptions } from '../windows/windows.js';
import { buildAriaTree, type SeenNode } from './aria-tree.js';
import type { Subject } from './search.js';
import { theMatch, wait, type Waiting } from './waits.js';

const GAP_LIMIT_MS = 1000;

export interface AriaTree extends InView {
  /** The locator's match. Null for a window. */
  readonly root: Element | null;
  readonly nodes: readonly SeenNode[];
}

/** One reading of the subject's window, or of its one match in view. */
export async function readAriaTreeOnce({ isWindow }: Subject, waiting: Waiting): Promise<AriaTree | Refusal> {
  const { action, search } = waiting;
  const selector = !isWindow && (await search.request(action)).selector;
  if (selector && selector.kind !== 'element')
    throw invalid('The locator', describeSelector(selector), 'by name or role to have a snapshot');
  const match = isWindow ? null : await theMatch(waiting);
  if (isRefusal(match)) return match;
  const root = match?.element ?? null;
  const seen = await search
    .inLiveWindow(
      action,
      (request) => action.query('readInView', request, root),
      () => false,
    )
    .catch(toMousewrightError);
  return isRefusal(seen) ? seen : { ...seen, root, nodes: buildAriaTree(seen, root) };
}

/** A program that has just started tells some of its elements late. So a reading with a gap is repeated for a moment. */
export async function readAriaTree(subject: Subject, options: WaitOptions): Promise<AriaTree> {
  let firstGapMs: number | undefined;
  return wait(subject, { call: 'ariaSnapshot', options }, async (waiting) => {
    const tree = await readAriaTreeOnce(subject, waiting);
    if (isRefusal(tree) || !tree.gap) return tree;
    const { context, leftMs } = waiting.action;
    const nowMs = context.desktop.clock.now();
    const mayFill = nowMs < (firstGapMs ??= nowMs) + GAP_LIMIT_MS && leftMs > GAP_LIMIT_MS;
    return mayFill ? new MousewrightError('NOT_FOUND', tree.gap) : tree;
  });
}

export const ariaSnapshot = async (subject: Subject, options: WaitOptions): Promise<string> =>
  writeSnapshot((await readAriaTree(subject, options)).nodes);
