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

export function createSimulatedElements(scene: Scene): ElementsPort {
  function elementOf(pane: Pane, element: SimulatedElement): Element {
    const { role, name = '', rect, enabled = true, hidden, password = false } = element;
    const place = hidden ? 'hidden' : (intersect(rect, clientArea(scene.frame(pane))) ?? 'scrolled out of view');
    return { role, name, depth: 0, hwnd: pane.hwnd, place, enabled, secret: password, handle: element };
  }
  const paneOf = ({ hwnd, handle }: Element): Pane | undefined =>
    scene.panes.find((pane) => pane.hwnd === hwnd && pane.elements.includes(handle as SimulatedElement));

  return {
    find(hwnd, wanted) {
      const pane = scene.get(hwnd);
      const inside = scene.panes.filter((other) => scene.lineage(other).includes(pane));
      return [...inside, ...scene.popupsOf(scene.rootOf(pane))]
        .flatMap((each) => checkElements(each.elements).map((element) => elementOf(each, element)))
        .filter(wanted);
    },
    refresh(_hwnd, element) {
      const pane = paneOf(element);
      return pane ? elementOf(pane, element.handle as SimulatedElement) : null;
    },
    text(element) {
      const { text, role, name = '' } = element.handle as SimulatedElement;
      return paneOf(element) ? (text ?? (role === 'textbox' ? '' : name)) : null;
    },
    whyUnavailable: () => null,
  };
}
