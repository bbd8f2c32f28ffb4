import type { Rect } from '../../contract.js';
import { ROLES } from '../../roles.js';
import { checkChoice, checkFlag, checkNumber, checkOptions, checkRect, checkString, invalid } from '../../validate.js';
import { rectToScreen } from '../frame.js';
import {
  ancestorsOf,
  describeNode,
  hitOn,
  isInView,
  testOf,
  unknownHitTest,
  type Element,
  type ElementNode,
  type ElementsPort,
  type HitTest,
  type ScrollBox,
} from '../ports/index.js';
import type { Pane, Scene } from './scene.js';
import type { SimulatedElement } from './types.js';
import { CHECKED_ROLES, isTextField, layOutWidgets } from './widgets.js';

const TEXTS = ['name', 'text', 'id'] as const;
const FLAGS = ['enabled', 'hidden', 'password', 'checked', 'selected', 'expanded', 'focused', 'multiline'] as const;
const NUMBERS = ['maxLength', 'min', 'max'] as const;

export function checkElements(elements: unknown, name: string = 'elements'): SimulatedElement[] {
  if (!Array.isArray(elements)) throw invalid(name, elements, 'a list');
  elements.forEach((element: SimulatedElement, i) => {
    const what = `${name}[${i}]`;
    checkOptions(what, element, ['role', 'rect', 'children', ...TEXTS, ...FLAGS, ...NUMBERS]);
    checkChoice(`${what}.role`, element.role, ROLES);
    checkRect(`${what}.rect`, element.rect);
    for (const key of TEXTS) checkString(`${what}.${key}`, element[key] ?? '');
    for (const key of FLAGS) checkFlag(`${what}.${key}`, element[key]);
    for (const key of NUMBERS) checkNumber(`${what}.${key}`, element[key] ?? 0, -Infinity, Infinity);
    checkElements(element.children ?? [], `${what}.children`);
  });
  return elements as SimulatedElement[];
}

const keys = new WeakMap<SimulatedElement, string>();
let keyCount = 0;

function elementsOf(pane: Pane): Element[] {
  const elements = new Map<SimulatedElement, Element>();
  checkElements(pane.elements);
  for (const { widget, parent, bounds } of layOutWidgets(pane)) {
    const {
      role,
      name = '',
      id,
      enabled = true,
      password = false,
      focused = false,
      multiline = false,
      text,
      min = 0,
      max = 100,
    } = widget;
    const {
      checked = CHECKED_ROLES.includes(role) ? false : undefined,
      selected = role === 'option' ? false : undefined,
      expanded,
    } = widget;
    if (!keys.has(widget)) keys.set(widget, String(keyCount++));
    const field = isTextField(widget) && { editable: true, multiline };
    const value = text ?? (isTextField(widget) || role === 'combobox' ? '' : undefined);
    elements.set(widget, {
      key: keys.get(widget)!,
      parent: (parent && elements.get(parent)) ?? null,
      role,
      name,
      id,
      bounds,
      hwnd: pane.hwnd,
      states: { enabled, password, focused, checked, selected, expanded, ...field },
      traits: { takesTab: isTextField(widget) && multiline },
      ...(password ? { length: value?.length ?? 0 } : { value }),
      ...(role === 'slider' && { range: { min, max, now: Number(text ?? min) } }),
      handle: widget,
    });
  }
  return [...elements.values()];
}

export function createSimulatedElements(scene: Scene): ElementsPort {
  const widgetOf = ({ handle }: Element): SimulatedElement => handle as SimulatedElement;
  const onScreen = ({ hwnd }: Element, rect: Rect): Rect => rectToScreen(scene.frame(scene.get(hwnd)), rect);

  function refresh({ hwnd, key }: Element): Element | null {
    const pane = scene.find(hwnd);
    return (pane && elementsOf(pane).find((element) => element.key === key)) ?? null;
  }

  /** A later element lies in front of an earlier one, if it is in a group or is one. Loose elements cover nothing. */
  function hitTest(element: Element): HitTest {
    const all = elementsOf(scene.get(element.hwnd));
    const index = all.findIndex(({ key }) => key === element.key);
    if (index < 0) return unknownHitTest('the element has left its window');
    const isOpenOption = element.parent?.role === 'combobox';
    const inFront = isOpenOption
      ? []
      : all.slice(index + 1).filter(({ parent, role }) => parent || ['group', 'dialog'].includes(role));
    return {
      regions: inFront
        .filter(isInView)
        .map((other) => ({ rect: onScreen(other, other.bounds), hit: hitOn(other, describeNode(other)) })),
    };
  }

  const scrollBoxes = (element: Element): ScrollBox[] =>
    ([element, ...ancestorsOf<ElementNode>(element)] as Element[]).map((each) => ({
      key: each.key,
      box: onScreen(each, widgetOf(each).rect),
      viewport: isInView(each) ? onScreen(each, each.bounds) : null,
      ...(widgetOf(each).children && { bars: {}, element: each }),
    }));

  return {
    treeOf: (hwnd) => ({
      find(query) {
        const pane = scene.get(hwnd);
        const inside = scene.panes.filter((other) => scene.lineage(other).includes(pane));
        return [...inside, ...scene.popupsOf(scene.rootOf(pane))].flatMap(elementsOf).filter(testOf(query));
      },
      refresh,
      read: refresh,
      hitTest,
      scrollBoxes,
    }),
    whyUnavailable: () => null,
  };
}
