// A dialog for opening or saving a file, or for choosing a folder. They all take a whole path in a field, and Enter.
import type { Hwnd } from '../../../contract.js';
import { ancestorsOf, hasRole, type Element, type ElementNode } from '../../../desktop/ports/index.js';
import { isRefusal, MousewrightError } from '../../../errors.js';
import { show } from '../../../validate.js';
import { keys, noEffect, selectAll, typing, unsupported, waitFor, type Driver, type Seen } from '../gesture.js';
import { pinned, wholeWindow, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { takeFocus } from './focus.js';

/** A dialog completes a path whenever its folder has been read, but not after a deletion. So this is typed last, and deleted. */
const SPARE_CHARACTER = '#';
const MOST_DELETIONS = 3;
/** How long the first Enter gets. It may only have closed a list of suggestions, or gone into a folder. */
const FIRST_ENTER_LIMIT_MS = 1500;
const MAX_QUESTION_LENGTH = 300;
const PATH_LABEL = /^(file ?name|folder|directory|location)( name)?:?$/i;

const isField = ({ role, states }: Element): boolean => !!states.editable && ['textbox', 'combobox'].includes(role);
const isInChooser = (element: Element): boolean =>
  [element, ...ancestorsOf<ElementNode>(element)].some(({ traits }) => traits?.choosesFiles);
const isList = (element: Element): boolean =>
  (['list', 'table', 'tree'] as const).some((role) => hasRole(element, role));
const labelsOf = (element: Element): string[] => [
  element.name,
  element.alias ?? '',
  element.parent?.role === 'combobox' ? element.parent.name : '',
];

/** The elements of the file dialog that is in front, or of the window if that is one itself. */
function dialogIn({ window, dialogs }: Seen, own: Hwnd): Element[] {
  const parts = window.filter(({ hwnd }) => hwnd === (dialogs[0]?.hwnd ?? own));
  const looksLikeOne =
    dialogs.length > 0 &&
    parts.some(isList) &&
    parts.some((each) => isField(each) && labelsOf(each).some((label) => PATH_LABEL.test(label)));
  return parts.some(isInChooser) || parts.some(({ traits }) => traits?.takesPath) || looksLikeOne ? parts : [];
}

/** A dialog's other fields search, or name a new folder. */
function pathFieldIn(parts: readonly Element[]): Element | undefined {
  const fields = parts.filter(isField).sort((a, b) => Number(b.role === 'textbox') - Number(a.role === 'textbox'));
  return (
    fields.find(({ traits }) => traits?.takesPath) ??
    fields.find((each) => labelsOf(each).some((label) => PATH_LABEL.test(label) || /^name:?$/i.test(label)))
  );
}

/** A dialog that has no field for the path shows one at Ctrl+L. */
function* findPathField(dialog: SelectorSource, parts: readonly Element[], isFolder: boolean): Driver<Element> {
  const shown = pathFieldIn(parts);
  if (shown) return shown;
  // While a dialog shows the recent folders, it takes no typed one.
  if (isFolder) yield { on: dialog, input: keys(['Alt+Home'], 'window'), wants: ['window'] };
  const focusedField = ({ window }: Seen): Element | undefined =>
    window.find((each) => isField(each) && each.states.focused);
  const seen = yield {
    on: dialog,
    input: keys(['Ctrl+L'], 'window'),
    wants: ['window'],
    until: (each) => !!focusedField(each),
  };
  const field = focusedField(seen);
  if (field) return field;
  throw unsupported('The file dialog shows no field for a path. Click through its folders instead.');
}

function* typePath(field: SelectorSource, element: Element, path: string): Driver {
  yield* takeFocus(field, element);
  yield { on: field, input: selectAll() };
  yield { on: field, input: typing(path + SPARE_CHARACTER) };
  let now = yield* waitFor(field, ({ value }) => !!value?.startsWith(path + SPARE_CHARACTER));
  for (let count = 0; count < MOST_DELETIONS && now?.value?.startsWith(path + SPARE_CHARACTER); count++) {
    const before = now.value;
    now = (yield { on: field, input: keys(['Backspace']), until: (seen) => seen.element?.value !== before }).element;
  }
  if (now?.value !== path)
    throw noEffect(`The path was typed, and the dialog's field holds ${show(now?.value)}. Nothing was confirmed.`);
}

/** `isFolder` tells whether the path is that of a folder which exists. */
export function* chooseFile(on: SelectorSource, path: string, isFolder: boolean): Driver {
  const first = yield {
    on,
    wants: ['window'],
    input: { type: 'wait', until: (seen) => dialogIn(seen, on.hwnd).length > 0 },
  };
  const parts = dialogIn(first, on.hwnd);
  if (parts.length === 0) {
    const shown = first.dialogs.map(({ title }) => show(title)).join(', ');
    throw new MousewrightError(
      'NOT_FOUND',
      `The window has no file dialog in front.${shown && ` Its dialogs are ${shown}.`}`,
    );
  }
  const { hwnd } = parts[0]!;
  const dialog = wholeWindow({ hwnd });
  const element = yield* findPathField(dialog, parts, isFolder);
  const field = pinned(dialog, element, { keepsName: false });
  yield* typePath(field, element, path);

  /** Null once the dialog has closed. */
  function* outcome(limitMs?: number): Driver<Seen | null> {
    const questionsIn = ({ dialogs }: Seen): number =>
      dialogs.filter((each) => !first.dialogs.some((old) => old.hwnd === each.hwnd)).length;
    const isClosed = ({ dialogs, isOpen }: Seen): boolean =>
      hwnd === on.hwnd ? !isOpen : !dialogs.some((each) => each.hwnd === hwnd);
    try {
      let seen = yield { on, until: (each) => isClosed(each) || questionsIn(each) > 0, limitMs };
      // A dialog can stay for a moment behind the next one.
      if (!isClosed(seen) && questionsIn(seen) > 0) seen = yield { on, until: isClosed, limitMs: FIRST_ENTER_LIMIT_MS };
      if (isClosed(seen)) return null;
      seen = yield { on, wants: ['window'] };
      if (questionsIn(seen) === 0) return seen;
      const texts = seen.window.filter(
        (each) => each.hwnd === seen.dialogs[0]!.hwnd && each.role !== 'button' && each.role !== 'img',
      );
      const question = [...new Set(texts.map(({ name }) => name).filter(Boolean))]
        .join(' ')
        .slice(0, MAX_QUESTION_LENGTH);
      throw noEffect(
        `The file dialog has not taken ${show(path)}, and asks: ${show(question)}. That is left open: answer it, for example whether to overwrite the file.`,
      );
    } catch (error) {
      if (isRefusal(error) && error.code === 'WINDOW_GONE') return null;
      throw error;
    }
  }

  yield { on: field, input: keys(['Enter']) };
  const seen = yield* outcome(isFolder ? FIRST_ENTER_LIMIT_MS : undefined);
  if (!seen) return;
  const now = seen.window.filter((each) => each.hwnd === hwnd);
  const { value, states } = now.find(({ key }) => key === element.key) ?? {};
  const button = now.find(
    ({ role, name }) => role === 'button' && /^(select|choose)( folder| directory)?$/i.test(name),
  );
  // Enter has gone into the folder. The button chooses that one as long as no item in it is selected.
  if (isFolder && states?.focused && value?.replace(/[\\/]$/, '') === path) yield { on: field, input: keys(['Enter']) };
  else if (isFolder && button && !value && !now.some((each) => each.states.selected && hasRole(each, 'cell')))
    yield* click(pinned(dialog, button));
  else throw stillOpen(path, isFolder);
  if (yield* outcome()) throw stillOpen(path, isFolder);
}

const stillOpen = (path: string, isFolder: boolean): Error =>
  noEffect(
    `The file dialog has not taken ${show(path)}, and is still open. ${isFolder ? 'That is a folder, and the dialog may want a file' : 'The file or its folder may not exist'}.`,
  );
