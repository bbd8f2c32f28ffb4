// A widget of Qt can pass its focus on to another, as the buttons beneath an editor do. Both then call themselves focused.
import type { Role } from '../../roles.js';
import { ancestorsOf, type Element, type ElementNode } from '../ports/index.js';
import type { TreeNode } from './node.js';
import { toolkitOf } from './toolkits/index.js';

const LENDERS: readonly Role[] = ['button', 'checkbox', 'radio'];

export const isFocusedField = ({ role, states }: Element): boolean => role === 'textbox' && !!states.focused;

/** A control has no focus of its own while one of `fields` that lies outside it has the keyboard. */
export function withoutLentFocus(element: Element, fields: () => readonly Element[]): Element {
  const { role, states, key, handle } = element;
  if (!states.focused || !LENDERS.includes(role) || !toolkitOf(handle as TreeNode).lendsFocus) return element;
  const isRival = (field: Element): boolean =>
    isFocusedField(field) && !ancestorsOf<ElementNode>(field).some((each) => each.key === key);
  return fields().some(isRival)
    ? { ...element, states: { ...states, focused: false }, traits: { ...element.traits, delegatesFocus: true } }
    : element;
}
