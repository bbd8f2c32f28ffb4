// A dialog for opening or saving a file, or for choosing a folder. They all take a whole path in a field, and Enter.
import type { Hwnd } from '../../../contract.js';
import { hasRole, type Element } from '../../../desktop/ports/index.js';
import { isRefusal, MousewrightError } from '../../../errors.js';
import type { Role } from '../../../roles.js';
import { show } from '../../../validate.js';
import { keys, noEffect, selectAll, typing, unsupported, waitFor, type Driver, type Seen } from '../gesture.js';
import { pinned, wholeWindow, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { takeFocus } from './focus.js';

/** A dialog completes a path whenever its folder has been read, but not after a deletion. So this is typed last, and deleted. */
const SPARE_CHARACTER = '#';
const MOST_DELETIONS = 3;
/** How long the first Enter gets. A dialog can lose it to its list of suggestions, or only go into a folder. */
const FIRST_ENTER_LIMIT_MS = 1000;
const MAX_QUESTION_LENGTH = 300;
const PATH_LABEL = /^(file ?name|folder|directory|location)( name)?:?$/i;
/** Only a dialog that saves a file offers to add its extension. */
const EXTENSION_BOX = /\bfile ?name extension\b/i;
const FOLDER_BUTTON = /^(select|choose)( folder| directory)?$/i;
const OPTION_ROLES: readonly Role[] = ['checkbox', 'combobox', 'radio', 'slider', 'spinbutton'];

const isField = ({ role, states }: Element): boolean => !!states.editable && ['textbox', 'combobox'].includes(role);
const isList = (element: Element): boolean =>
  (['list', 'table', 'tree'] as const).some((role) => hasRole(element, role));
const labelsOf = (element: Element): string[] => [
  element.name,
  element.alias ?? '',
  element.parent?.role === 'combobox' ? element.parent.name : '',
];

/** A dialog that is not known to choose files has to have a list, and a field, a list or a box that is named as in one that does. */
export function isFileDialog(parts: readonly Element[]): boolean {
  const isTelling = (each: Element): boolean =>
    isField(each)
      ? labelsOf(each).some((label) => PATH_LABEL.test(label))
      : (isList(each) && each.name === 'Places') || (each.role === 'checkbox' && EXTENSION_BOX.test(each.name));
  return (
    parts.some(({ traits }) => traits?.choosesFiles || traits?.takesPath) ||
    (parts.some(isList) && parts.some(isTelling))
  );
}

/**
 * A folder chooser that lists its places in a side panel can confirm the folder on show, whatever its name field holds.
 * Nothing tells it from a dialog that opens files, so it is only given folders.
 */
const confirmsShownFolder = (parts: readonly Element[]): boolean =>
  !isFileDialog(parts) && !!pathFieldIn(parts) && parts.some((each) => isList(each) && each.parent?.name === 'Places');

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
  return yield* openLocationBar(dialog);
}

/** `other` is a field that may have the focus, and is not the location bar. */
function* openLocationBar(dialog: SelectorSource, other?: Element): Driver<Element> {
  const isOther = ({ key }: Element): boolean => !!other && [other.key, other.parent?.key].includes(key);
  const focusedField = ({ window }: Seen): Element | undefined =>
    window.findLast((each) => isField(each) && each.states.focused && !isOther(each));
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

/** The program names the button that confirms, so it is known only by its place: the one button after the name field, in its line. */
function buttonBeside({ bounds: field }: Element, parts: readonly Element[]): Element | undefined {
  const isBeside = ({ bounds: rect }: Element): boolean =>
    typeof field !== 'string' &&
    typeof rect !== 'string' &&
    rect.left > field.right &&
    rect.top <= field.bottom &&
    rect.bottom >= field.top;
  const [button, another] = parts.filter((each) => each.role === 'button' && isBeside(each));
  return another ? undefined : button;
}

/** Goes into the folder by the location bar, and confirms it. Enter does nothing in an empty name field. */
function* confirmFolder({ hwnd, field, path }: FileDialog, name: Element, parts: readonly Element[]): Driver {
  const dialog = wholeWindow({ hwnd });
  const button = buttonBeside(name, parts);
  if (!button) throw unsupported('The file dialog has no single button beside its name field. Nothing was confirmed.');
  const element = yield* openLocationBar(dialog, name);
  const bar = pinned(dialog, element, { keepsName: false });
  yield* typePath(bar, element, path);
  const until = ({ element: now }: Seen): boolean => now?.value?.replace(/\/$/, '') === path && !now.states.focused;
  if (!until(yield { on: bar, input: keys(['Enter']), until }))
    throw noEffect(`The file dialog has not gone into ${show(path)}. Nothing was confirmed.`);
  yield* takeFocus(field, name);
  const value = (yield { on: field, wants: [] }).element?.value;
  if (value !== '')
    throw noEffect(`The file dialog shows ${show(path)}, and its field holds ${show(value)}. Nothing was confirmed.`);
  yield* click(pinned(dialog, button));
}

/** What is at the path now. */
export type PathKind = 'file' | 'folder' | 'nothing';

/** The open file dialog, and the dialogs that were open with it. */
interface FileDialog {
  readonly owner: SelectorSource;
  readonly hwnd: Hwnd;
  readonly known: readonly Hwnd[];
  readonly field: SelectorSource;
  readonly path: string;
}

/** A program that has taken the path can disable the dialog, and ask for options before it closes that. A question has only buttons. */
function* asksForOptions({ field }: FileDialog, next: readonly Element[]): Driver<boolean> {
  const hasOptions = next.some(({ role }) => OPTION_ROLES.includes(role)) && !next.some(({ role }) => role === 'alert');
  return hasOptions && !(yield { on: field, wants: [] }).element?.states.enabled;
}

/** Gives the dialog's elements, or null once it has taken the path. A question is thrown. */
function* waitForAnswer(dialog: FileDialog, limitMs?: number): Driver<readonly Element[] | null> {
  const { owner: on, hwnd, known, path } = dialog;
  const hasAnother = ({ dialogs }: Seen): boolean => dialogs.some((each) => !known.includes(each.hwnd));
  const isClosed = ({ dialogs, isOpen }: Seen): boolean =>
    hwnd === on.hwnd ? !isOpen : !dialogs.some((each) => each.hwnd === hwnd);
  try {
    let seen = yield { on, until: (each) => isClosed(each) || hasAnother(each), limitMs };
    // A dialog can stay for a moment behind the next one.
    if (!isClosed(seen) && hasAnother(seen)) seen = yield { on, until: isClosed, limitMs: FIRST_ENTER_LIMIT_MS };
    if (!isClosed(seen)) seen = yield { on, wants: ['dialog'] };
    if (isClosed(seen)) return null;
    if (!hasAnother(seen)) return seen.dialog;
    if (yield* asksForOptions(dialog, seen.dialog)) return null;
    const texts = seen.dialog.filter(({ role }) => role !== 'button' && role !== 'img').map(({ name }) => name);
    const question = [...new Set(texts)].join(' ').trim().slice(0, MAX_QUESTION_LENGTH);
    throw noEffect(
      `The file dialog has not taken ${show(path)}. It asks: ${show(question)}. That question, such as whether to overwrite the file, is left open for you to answer.`,
    );
  } catch (error) {
    if (isRefusal(error) && error.code === 'WINDOW_GONE') return null;
    throw error;
  }
}

export function* chooseFile(on: SelectorSource, path: string, kind: PathKind): Driver {
  const until = (seen: Seen): boolean => isFileDialog(seen.dialog) || confirmsShownFolder(seen.dialog);
  const { dialog: parts, dialogs } = yield { on, wants: ['dialog'], input: { type: 'wait', until } };
  const needsFolderShown = confirmsShownFolder(parts);
  if (needsFolderShown && kind !== 'folder')
    throw unsupported(
      `This dialog can only be given a folder that exists, which ${show(path)} is not. Fill its name field instead.`,
    );
  if (!isFileDialog(parts) && !needsFolderShown) {
    const shown = dialogs.length > 0 ? ` Its dialogs are ${dialogs.map(({ title }) => show(title)).join(', ')}.` : '';
    throw new MousewrightError('NOT_FOUND', `The window has no file dialog in front.${shown}`);
  }
  const { hwnd } = dialogs[0] ?? on;
  const window = wholeWindow({ hwnd });
  const element = yield* findPathField(window, parts, kind === 'folder');
  const field = pinned(window, element, { keepsName: false });
  const dialog = { owner: on, hwnd, known: dialogs.map((each) => each.hwnd), field, path };
  const stillOpen = `The file dialog is still open at the time limit, and may not have taken ${show(path)}.`;
  if (needsFolderShown) {
    yield* confirmFolder(dialog, element, parts);
    if (yield* waitForAnswer(dialog)) throw noEffect(stillOpen);
    return;
  }
  yield* typePath(field, element, path);
  yield { on: field, input: keys(['Enter']) };
  // A second Enter must not meet a question about overwriting, so that gets all the time to come.
  const mayAsk = kind === 'file' && !!pathFieldIn(parts);
  const now = yield* waitForAnswer(dialog, mayAsk ? undefined : FIRST_ENTER_LIMIT_MS);
  if (!now) return;

  const { value, states } = now.find(({ key }) => key === element.key) ?? {};
  const button = now.find(({ role, name }) => role === 'button' && FOLDER_BUTTON.test(name));
  const hasSelection = now.some((each) => each.states.selected && hasRole(each, 'cell'));
  if (states?.focused && value?.replace(/[\\/]$/, '') === path) yield { on: field, input: keys(['Enter']) };
  // Enter has gone into the folder. The button chooses that one as long as no item in it is selected.
  else if (kind === 'folder' && button && !value && !hasSelection) yield* click(pinned(window, button));
  if (!(yield* waitForAnswer(dialog))) return;
  const hint = { file: '', folder: ' That is a folder, and it may want a file.', nothing: ' Nothing exists there.' };
  throw noEffect(stillOpen + hint[kind]);
}
