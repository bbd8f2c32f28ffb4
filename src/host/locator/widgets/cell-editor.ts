// A grid's cell, which takes its text in an editor that opens over it.
import { ancestorsOf, describeNode, isInView, isWithin } from '../../../desktop/ports/index.js';
import type { Element, ElementNode } from '../../../desktop/ports/index.js';
import { centreOf, contains } from '../../../geometry.js';
import { show } from '../../../validate.js';
import { keys, noEffect, onFailure, typingInto, waitFor, type Driver, type Input, type Seen } from '../gesture.js';
import { pinned, type SelectorSource } from '../query.js';
import { takeFocus } from './focus.js';

/** A grid can take Ctrl+Home and Ctrl+End for itself even while its editor is open, and move to another cell. */
export const SELECT_ALL_IN_CELL: Input = keys(['Ctrl+A']);

export const isInCell = (field: ElementNode): boolean => ancestorsOf(field).some(({ traits }) => traits?.opensEditor);

/** The field that has the focus, if it lies in the cell or over it. */
function editorIn({ element: cell, focused }: Seen): Element | undefined {
  const liesOver = (field: Element): boolean =>
    isInView(field) && isInView(cell!) && field.hwnd === cell.hwnd && contains(cell.bounds, centreOf(field.bounds));
  return focused.find((each) => cell && each.role === 'textbox' && (isWithin(each, [cell.key]) || liesOver(each)));
}

function* openEditor(on: SelectorSource, cell: Element): Driver<Element> {
  yield* takeFocus(on, cell);
  const until = (seen: Seen): boolean => !!editorIn(seen);
  const editor =
    editorIn(yield { on, wants: ['focus'] }) ?? editorIn(yield { on, input: keys(['F2']), wants: ['focus'], until });
  if (editor) return editor;
  throw noEffect(`F2 has opened no text field in ${describeNode(cell)}. Nothing was typed.`);
}

function* replaceText(field: SelectorSource, editor: Element, text: string): Driver {
  // This observation gives the editor's keys their target.
  yield { on: field, wants: [] };
  yield { on: field, input: SELECT_ALL_IN_CELL };
  yield { on: field, input: typingInto(editor, text) };
  const now = yield* waitFor(field, ({ value }) => value === text);
  if (now?.value !== text)
    throw noEffect(`The text was typed, and the cell's editor holds ${show(now?.value)}. Nothing was committed.`);
}

function* cancel(on: SelectorSource): Driver {
  if (editorIn(yield { on, wants: ['focus'] })) yield { on, input: keys(['Escape'], 'window') };
}

export function* fillCell(on: SelectorSource, cell: Element, text: string): Driver {
  const editor = yield* openEditor(on, cell);
  const field = pinned(on, editor, { keepsName: false });
  yield* onFailure(replaceText(field, editor, text), cancel(on));
  yield { on: field, input: keys(['Enter']) };
  const until = (seen: Seen): boolean => !editorIn(seen) && seen.element?.value === text;
  const seen = yield { on, wants: ['focus'], until };
  if (until(seen)) return;
  const outcome = editorIn(seen) ? 'is still being edited' : `holds ${show(seen.element?.value)} instead`;
  throw noEffect(`${show(text)} was typed and confirmed, and ${describeNode(cell)} ${outcome}.`);
}
