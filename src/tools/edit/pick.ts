// Finds the element at a point. Nothing here sends input.
import type { Hwnd } from '../../contract.js';
import { toClient } from '../../desktop/frame.js';
import { ancestorsOf, isInView, need, unlessGone, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { tidy } from '../../engine/resolve/names.js';
import { areaOf, contains } from '../../geometry.js';
import type { HostContext } from '../../host/action.js';
import { CONTROL_ROLES } from '../../roles.js';
import { confirmedSelector, formatChain } from '../unique-selector.js';
import type { PanePoint, PickedElement } from './page/protocol.js';

export function findPointer({ desktop }: HostContext, hwnd: Hwnd): PanePoint | null {
  // Such a desktop knows only where Mousewright itself has put the pointer.
  if (desktop.screen.cursorIsGuess)
    throw new Error('This desktop does not tell where your pointer is. Point at the picture.');
  const [windows, at] = [need(desktop, 'windows'), desktop.screen.cursor()];
  for (const pane of [...windows.popups(windows.root(hwnd)), hwnd]) {
    const point = unlessGone(() => (windows.coverAt(pane, at) === null ? toClient(windows.frame(pane), at) : null));
    if (point) return { pane, ...point };
  }
  return null;
}

/** The smallest element at a point, apart from bare containers. A control stands for its own label and icon. */
function elementAt(elements: readonly Element[], at: PanePoint): Element | undefined {
  const under = elements
    .filter(isInView)
    .filter(({ hwnd, bounds }) => hwnd === at.pane && contains(bounds, at))
    .filter(({ role, name, id }) => role !== 'generic' || tidy(name) || id);
  // Among boxes of one size, the last in the tree is the innermost.
  const [smallest] = under.toReversed().sort((a, b) => areaOf(a.bounds) - areaOf(b.bounds));
  if (!smallest || !['generic', 'img'].includes(smallest.role)) return smallest;
  const control = ancestorsOf<ElementNode>(smallest).find(({ role }) => CONTROL_ROLES.includes(role));
  return under.find(({ key }) => key === control?.key) ?? smallest;
}

export async function pickElement(context: HostContext, hwnd: Hwnd, at: PanePoint): Promise<PickedElement | null> {
  const elements = await context.engine.query('listElements', hwnd);
  const element = elementAt(elements, at);
  if (!element || !isInView(element)) return null;
  const chain = await confirmedSelector(context, hwnd, elements, element);
  return {
    role: element.role,
    name: tidy(element.name || (element.content ?? '')),
    id: element.id ?? '',
    rect: element.hwnd === hwnd ? element.bounds : null,
    code: chain && formatChain(chain),
  };
}
