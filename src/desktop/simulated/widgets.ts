// How the elements of a simulated window lie, and what input does to them.
import type { Point, Size } from '../../contract.js';
import { clamp, contains, intersect, rectAt, shift, union } from '../../geometry.js';
import { CONTROL_ROLES, type Role } from '../../roles.js';
import type { Element } from '../ports/index.js';
import { VK } from '../virtual-keys.js';
import type { SimulatedElement } from './types.js';

export const CHECKED_ROLES: readonly Role[] = ['checkbox', 'radio', 'switch'];
const NOTCH_PX = 40;
const [LEFT, RIGHT] = [0x25, 0x27];
const KEY_A = 0x41;

interface Window extends Size {
  readonly elements: SimulatedElement[];
}

interface PlacedWidget {
  readonly widget: SimulatedElement;
  readonly parent: SimulatedElement | null;
  readonly bounds: Element['bounds'];
}

export const isTextField = ({ role }: SimulatedElement): boolean => role === 'textbox' || role === 'spinbutton';

/** All of a window's elements, parents first. */
export function layOutWidgets(window: Window): PlacedWidget[] {
  const area = rectAt({ x: 0, y: 0 }, window);
  const place = (
    widgets: readonly SimulatedElement[],
    parent: SimulatedElement | null,
    limit: Element['bounds'],
  ): PlacedWidget[] =>
    widgets.flatMap((widget) => {
      const bounds = widget.hidden
        ? 'hidden'
        : typeof limit === 'string'
          ? limit
          : (intersect(widget.rect, limit) ?? 'scrolled out of view');
      const inner = widget.role !== 'combobox' ? bounds : widget.expanded && bounds !== 'hidden' ? area : 'hidden';
      return [{ widget, parent, bounds }, ...place(widget.children ?? [], widget, inner)];
    });
  return place(window.elements, null, area);
}

/** The fields whose text is selected, and is replaced by the next key. */
const selectedFields = new WeakSet<SimulatedElement>();

function moveFocus(all: readonly PlacedWidget[], to: SimulatedElement): void {
  for (const { widget } of all) if (widget.focused) widget.focused = false;
  to.focused = true;
  selectedFields.delete(to);
}

const widgetsAt = (all: readonly PlacedWidget[], at: Point): PlacedWidget[] =>
  all.filter(({ bounds }) => typeof bounds !== 'string' && contains(bounds, at));

export function clickWidget(window: Window, at: Point): void {
  const all = layOutWidgets(window);
  const under = widgetsAt(all, at);
  const hit = under.findLast(({ parent }) => parent?.role === 'combobox') ?? under.at(-1);
  if (!hit || hit.widget.enabled === false) return;
  const { widget, parent } = hit;
  const peers = all.filter((each) => each.parent === parent && each.widget.role === widget.role);
  if (widget.role !== 'generic') moveFocus(all, parent?.role === 'combobox' ? parent : widget);
  if (widget.role === 'radio') for (const peer of peers) peer.widget.checked = peer.widget === widget;
  else if (CHECKED_ROLES.includes(widget.role) || widget.checked !== undefined) widget.checked = !widget.checked;
  if (widget.role === 'option' || widget.selected !== undefined)
    for (const peer of peers) peer.widget.selected = peer.widget === widget;
  if (parent?.role === 'combobox') Object.assign(parent, { text: widget.name, expanded: false });
  else if (widget.role === 'combobox' && widget.children) widget.expanded = !widget.expanded;
}

/** Moves the children of the innermost element under the pointer that has any beyond its edge. */
export function scrollWidgets(window: Window, at: Point, notches: Point): void {
  for (const { widget } of widgetsAt(layOutWidgets(window), at).reverse()) {
    if (!widget.children?.length || widget.role === 'combobox') continue;
    const [own, all] = [widget.rect, union([widget.rect, ...widget.children.map(({ rect }) => rect)])];
    const by = {
      x: -clamp(notches.x * NOTCH_PX, all.left - own.left, all.right - own.right),
      y: -clamp(notches.y * NOTCH_PX, all.top - own.top, all.bottom - own.bottom),
    };
    const move = ({ children = [] }: SimulatedElement): void =>
      children.forEach((child) => ((child.rect = shift(child.rect, by)), move(child)));
    if (by.x !== 0 || by.y !== 0) return move(widget);
  }
}

/** `code` is a virtual-key code, or 0 for a character that has no key. */
export function typeInWidget(
  window: Window,
  { code, text, ctrl }: { code: number; text: string | null; ctrl: boolean },
): void {
  const all = layOutWidgets(window);
  const widget = all.find((each) => each.widget.focused)?.widget;
  if (code === VK.Tab && (ctrl || !widget?.multiline)) {
    const stops = all.filter(
      (each) => CONTROL_ROLES.includes(each.widget.role) && each.widget.enabled !== false && each.bounds !== 'hidden',
    );
    const next = stops[(stops.findIndex((each) => each.widget === widget) + 1) % stops.length];
    return next && moveFocus(all, next.widget);
  }
  if (!widget) return;
  if (code === VK.Escape && widget.expanded) widget.expanded = false;
  if (widget.role === 'slider' && (code === LEFT || code === RIGHT)) {
    const { min = 0, max = 100 } = widget;
    widget.text = String(clamp(Number(widget.text ?? min) + (code === LEFT ? -1 : 1), min, max));
  }
  if (!isTextField(widget)) return;
  if (ctrl && code === KEY_A) selectedFields.add(widget);
  const isText = text !== null && (/^\P{Cc}$/u.test(text) || (widget.multiline && '\n\t'.includes(text)));
  if (!isText && code !== VK.Backspace) return;
  const kept = selectedFields.delete(widget) ? [] : [...(widget.text ?? '')];
  widget.text = (isText ? [...kept, text] : kept.slice(0, -1)).slice(0, widget.maxLength).join('');
}
