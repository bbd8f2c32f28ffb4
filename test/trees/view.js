import { rectToScreen } from '../../dist/src/desktop/frame.js';
import { hasRole, isInView } from '../../dist/src/desktop/ports/index.js';
import { checkHit, findPressableArea } from '../../dist/src/engine/resolve/hit.js';
import { isRefusal } from '../../dist/src/errors.js';
import { centreOf } from '../../dist/src/geometry.js';

/** The questions that tests put to a window's elements. Each gets a new tree, as each search does. */
export function viewOf(elements, windows) {
  const tree = (limitMs = 60_000) => elements.treeOf(windows.root(), limitMs);

  /** A name is exact, or a RegExp. */
  function all(name, role, options) {
    const fits = (text) => (name instanceof RegExp ? name.test(text ?? '') : text === name);
    const wanted = (node) =>
      (!name || [node.name, node.alias, role && node.content].some(fits)) && (!role || hasRole(node, role));
    return tree().find({ wanted, name, role, ...options });
  }

  const inView = (name, role) => all(name, role, { inViewOnly: true }).filter(isInView);

  /** The match in view, or else the first. A control wins over its label. */
  function one(name, role) {
    const shown = inView(name, role);
    const matches = shown.length > 0 ? shown : all(name, role);
    if (matches.length === 0) throw new Error(`Nothing is named ${name}.`);
    return matches.find((each) => each.role !== 'generic') ?? matches[0];
  }

  function targetOf(element, press) {
    const [{ hwnd, bounds: rect }, frame] = [element, windows.frame(element.hwnd)];
    return { match: { hwnd, rect, frame, screen: rectToScreen(frame, rect), element }, press };
  }

  /** Why a press in the middle of a client rect would miss the element. */
  const checkMiddle = (element, rect = element.bounds, press = {}) =>
    checkHit(tree(), targetOf(element, press), centreOf(rectToScreen(windows.frame(element.hwnd), rect)));

  /** The client rect that a click would aim at, once the last check has passed its middle; or the refusal. */
  function aim(element, press) {
    const area = findPressableArea(tree(), targetOf(element, press));
    return isRefusal(area) ? area : (checkMiddle(element, area, press) ?? area);
  }

  const read = (name, role) => tree().read(one(name, role));
  return { hwnd: windows.root(), windows, tree, all, inView, one, read, aim, checkMiddle };
}
