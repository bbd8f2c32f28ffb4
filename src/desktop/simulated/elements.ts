import { intersect } from '../../geometry.js';
import { ROLES } from '../../roles.js';
import { checkChoice, checkFlag, checkOptions, checkRect, checkString, invalid } from '../../validate.js';
import { clientArea } from '../frame.js';
import type { Element, ElementsPort } from '../ports/index.js';
import type { Pane, Scene } from './scene.js';
import type { SimulatedElement } from './types.js';

export function checkElements(elements: unknown): SimulatedElement[] {
  if (!Array.isArray(elements)) throw invalid('elements', elements, 'a list');
  elements.forEach((element: SimulatedElement, i) => {
    const what = `elements[${i}]`;
    const { role, name, rect, text, enabled, hidden, password } = checkOptions(what, element, [
      'role',
      'name',
      'rect',
      'text',
      'enabled',
      'hidden',
      'password',
    ]);
    checkChoice(`${what}.role`, role, ROLES);
    checkRect(`${what}.rect`, rect);
    for (const [key, value] of Object.entries({ name, text })) checkString(`${what}.${key}`, value ?? '');
    for (const [key, value] of Object.entries({ enabled, hidden, password })) checkFlag(`${what}.${key}`, value);
  });
  return elements as SimulatedElement[];
}

const keys = new WeakMap<SimulatedElement, string>();
let keyCount = 0;

export function createSimulatedElements(scene: Scene): ElementsPort {
  function elementOf(pane: Pane, element: SimulatedElement): Element {
    const { role, name = '', rect, enabled = true, hidden, password = false } = element;
    const bounds = hidden ? 'hidden' : (intersect(rect, clientArea(scene.frame(pane))) ?? 'scrolled out of view');
    if (!keys.has(element)) keys.set(element, String(keyCount++));
    return {
      key: keys.get(element)!,
      parent: null,
      role,
      name,
      hwnd: pane.hwnd,
      bounds,
      states: { enabled, password },
      handle: element,
    };
  }

  function refresh({ hwnd, handle }: Element): Element | null {
    const pane = scene.find(hwnd);
    return pane?.elements.includes(handle as SimulatedElement) ? elementOf(pane, handle as SimulatedElement) : null;
  }

  return {
    treeOf: (hwnd) => ({
      find(wanted) {
        const pane = scene.get(hwnd);
        const inside = scene.panes.filter((other) => scene.lineage(other).includes(pane));
        return [...inside, ...scene.popupsOf(scene.rootOf(pane))]
          .flatMap((each) => checkElements(each.elements).map((element) => elementOf(each, element)))
          .filter(wanted);
      },
      refresh,
      read(element) {
        const now = refresh(element);
        return (
          now && { ...now, value: (now.handle as SimulatedElement).text ?? (now.role === 'textbox' ? '' : now.name) }
        );
      },
    }),
    whyUnavailable: () => null,
  };
}
