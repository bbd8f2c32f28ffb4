// The wheel does not scroll a tab bar. Its arrows do, and where those have no elements, the arrow keys do.
import type { Hwnd, Point } from '../../contract.js';
import { hasRole, isInView, type Desktop, type Element, type ElementTree } from '../../desktop/ports/index.js';
import { isRefusal } from '../../errors.js';
import { centreOf } from '../../geometry.js';
import { matchOf } from './element.js';
import { findPressableArea } from './hit.js';
import type { SearchRequest } from './search.js';

/** One step towards a tab that lies beyond its bar's arrows. */
export interface TabStep {
  readonly is: 'beyond arrows';
  readonly hwnd: Hwnd;
  /** A point to click, in the window's client coordinates, or a key to press. */
  readonly input: Point | string;
  /** Differs once a step has had its effect. */
  readonly progress: string;
}

/** Null if the tab can be pressed, or no step leads to it. */
export function planTabStep(desktop: Desktop, tree: ElementTree, request: SearchRequest, tab: Element): TabStep | null {
  const { selector, timeoutMs: leftMs } = request;
  function pointToPress(element: Element | undefined): Point | null {
    const match = element && matchOf(desktop, element);
    const area = match && findPressableArea(tree, { selector, match, leftMs, seenFrom: desktop.screen.cursor() });
    return area && !isRefusal(area) ? centreOf(area) : null;
  }
  if (pointToPress(tab)) return null;
  const barKey = tab.parent!.key;
  const [bar] = tree.find({ wanted: ({ key }) => key === barKey, role: 'tablist', inViewOnly: true });
  if (!bar) return null;
  const children = tree.find({ wanted: ({ parent }) => parent?.key === barKey, under: [bar] });
  const tabs = children.filter((each) => hasRole(each, 'tab') && each.bounds !== 'hidden');
  const arrows = children.filter((each) => hasRole(each, 'button') && isInView(each));
  const shown = tabs.filter(isInView);
  const indexOf = ({ key }: Element): number => tabs.findIndex((each) => each.key === key);
  if (shown.length === 0 || (isInView(tab) && arrows.length === 0)) return null;
  const isAhead = indexOf(tab) >= indexOf(shown[shown.length >> 1]!);
  const step = (input: TabStep['input'] | null): TabStep | null => {
    const progress = JSON.stringify([
      bar.states.focused,
      shown.map(({ key, bounds, states }) => [key, bounds, states.selected]),
    ]);
    return input ? { is: 'beyond arrows', hwnd: bar.hwnd, input, progress } : null;
  };

  if (arrows.length > 0) {
    const arrow = arrows.at(isAhead ? -1 : 0)!;
    return arrow.states.enabled ? step(pointToPress(arrow)) : null;
  }
  // A click on the current tab gives its bar the keyboard.
  if (!bar.states.focused) return step(pointToPress(shown.find(({ states }) => states.selected)));
  const [first, last] = [shown[0]!.bounds, shown.at(-1)!.bounds];
  if (last.top > first.bottom) return step(isAhead ? 'Down' : 'Up');
  return step(isAhead === last.left >= first.left ? 'Right' : 'Left');
}
