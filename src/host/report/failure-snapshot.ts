// What a window showed when a call failed, in the form of `ariaSnapshot`.
import type { Hwnd } from '../../contract.js';
import { writeSnapshot } from '../../formats/aria/write.js';
import type { Action } from '../action.js';
import { buildAriaTree, type SeenNode } from '../locator/aria-tree.js';

const LIMIT_MS = 1000;
const MAX_LENGTH = 50_000;
const LEFT_OUT: SeenNode = { role: 'comment', name: 'its text is left out', children: [] };

const withoutFieldTexts = (nodes: readonly SeenNode[]): SeenNode[] =>
  nodes.map((node) => {
    const isTypedInto = !node.showsName && node.role !== 'slider' && node.children.some(({ role }) => role === 'text');
    return { ...node, children: isTypedInto ? [LEFT_OUT] : withoutFieldTexts(node.children) };
  });

/** Empty if the window tells no elements in time. */
export async function readFailureSnapshot(action: Action, hwnd: Hwnd, { hidesFieldTexts = false }): Promise<string> {
  const selector = { kind: 'rect', scope: { hwnd, within: null }, nth: null };
  const seen = await action
    .queryAfterFailure('readInView', { selector, timeoutMs: LIMIT_MS, state: {} }, null)
    .catch(() => null);
  const nodes = seen?.elements.length ? buildAriaTree(seen, null) : [];
  const text = writeSnapshot(hidesFieldTexts ? withoutFieldTexts(nodes) : nodes);
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}\n# and more` : text;
}
