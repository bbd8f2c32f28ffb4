// A locator's actions. Each checks its arguments, and runs a driver.
import { stat } from 'node:fs/promises';
import { resolve as resolvePath } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MouseButton, type Point } from '../../contract.js';
import type { KeyCombo } from '../../desktop/key-names.js';
import type { ContractCall } from '../../engine/aim.js';
import { checkText } from '../../engine/playback/text.js';
import { checkPattern } from '../../engine/resolve/names.js';
import type { TargetOptions } from '../../engine/resolve/selector.js';
import { checkFlag, checkOptions, checkPoint, checkString, invalid } from '../../validate.js';
import {
  LEFT_CLICK,
  readClick,
  readRestoring,
  type RestoreOptions,
  type TableClickOptions,
} from '../contract-calls.js';
import { intents } from '../input/intents.js';
import type { WaitOptions } from '../windows/windows.js';
import { drive } from './drive.js';
import type { Driver, Input } from './gesture.js';
import type { SelectorSource } from './query.js';
import type { Subject } from './search.js';
import { click as driveClick } from './widgets/click.js';
import { chooseFile as driveFileDialog } from './widgets/file-dialog.js';
import { focus as driveFocus, focusAndType } from './widgets/focus.js';
import { selectOption as driveSelection } from './widgets/list.js';
import * as menus from './widgets/menu.js';
import type { Name } from './widgets/options.js';
import { clickAndType, fill as driveFilling } from './widgets/text.js';
import { setChecked as driveToggle } from './widgets/toggle.js';
import { setExpanded as driveTree } from './widgets/tree.js';

export interface LocatorOptions extends RestoreOptions {
  /** How long to wait for the target. Default 10,000. */
  timeoutMs?: number;
}

export type LocatorClickOptions = LocatorOptions & TableClickOptions;

export interface AimOptions {
  /** The point to aim at, counted from the match's top left. Default: any at which the target itself gets the press. */
  position?: Point;
  /** Skips the check for a cover inside the program. Every other check stays. */
  force?: boolean;
}

export interface DragOptions extends LocatorOptions, AimOptions {
  /** Where to drop, counted from the top left of the destination's match. Default: its middle. */
  targetPosition?: Point;
}

/** The names of the items to click, one for each level. */
export type MenuPath = string | RegExp | readonly (string | RegExp)[];

export const LOCATOR_OPTIONS = ['timeoutMs', 'restoreFocus', 'restoreCursor', 'signal'] as const;

/** Whoever names a point means whatever part of the target lies there. */
function readAim({ position, force }: AimOptions): TargetOptions {
  const point = position === undefined ? undefined : checkPoint('position', position);
  return { position: point, force: checkFlag('force', force), anyPart: point !== undefined };
}

const waitOf = ({ timeoutMs, signal }: WaitOptions): WaitOptions => ({ timeoutMs, signal });

function* justDo(on: SelectorSource, ...inputs: Input[]): Driver {
  for (const input of inputs) yield { on, input };
}

/** `more` is what a table adds to the aim. */
export async function click(
  subject: Subject,
  options: LocatorClickOptions & AimOptions,
  more?: TargetOptions,
): Promise<number> {
  checkOptions('options', options, ['button', 'clicks', 'position', 'force', ...LOCATOR_OPTIONS]);
  const { button = MouseButton.Left, clicks = 1 } = options;
  const call = { ...readClick(button, clicks), restoring: readRestoring(options) };
  await drive(
    subject,
    call.method,
    waitOf(options),
    driveClick(subject.source, { call, aim: { ...readAim(options), ...more } }),
  );
  return 1;
}

export async function hover(subject: Subject, options: WaitOptions & AimOptions): Promise<void> {
  const aim = {
    ...readAim(checkOptions('options', options, ['position', 'force', 'timeoutMs', 'signal'])),
    anyPart: true,
  };
  const call = { ...LEFT_CLICK, clicks: 0 };
  await drive(subject, 'locator.hover', waitOf(options), justDo(subject.source, { type: 'hover', call, aim }));
}

export async function dragTo(subject: Subject, destination: SelectorSource, options: DragOptions): Promise<number> {
  const aim = readAim(checkOptions('options', options, [...LOCATOR_OPTIONS, 'force', 'position', 'targetPosition']));
  const { targetPosition } = options;
  const dropAt = targetPosition === undefined ? undefined : checkPoint('targetPosition', targetPosition);
  const call = { ...LEFT_CLICK, restoring: readRestoring(options) };
  await drive(
    subject,
    'locator.dragTo',
    waitOf(options),
    justDo(subject.source, { type: 'drag', call, aim, destination, dropAt }),
  );
  return 1;
}

/** The contract's drag, along the match. */
export async function dragAlong(subject: Subject, options: LocatorOptions, aim: TargetOptions): Promise<number> {
  const call: ContractCall = { ...LEFT_CLICK, method: 'MouseClickDrag', restoring: readRestoring(options) };
  await drive(subject, call.method, waitOf(options), justDo(subject.source, { type: 'press', call, aim }));
  return 1;
}

/** With `byPixels`, the match is clicked and typed into, and nothing is read back. */
export async function fill(
  subject: Subject,
  given: string,
  options: WaitOptions,
  { byPixels = false } = {},
): Promise<void> {
  if (typeof given !== 'string') throw invalid('text', `a ${typeof given}`, 'a string');
  const driver = (byPixels ? clickAndType : driveFilling)(
    subject.source,
    checkText('text', given).replaceAll('\r', '\n'),
  );
  await drive(subject, byPixels ? 'table.type' : 'locator.fill', options, driver, { hidesText: true });
}

export const focus = async (subject: Subject, options: WaitOptions): Promise<void> =>
  drive(subject, 'locator.focus', options, driveFocus(subject.source));

export async function press(subject: Subject, combo: KeyCombo, options: WaitOptions): Promise<void> {
  intents.press(combo);
  await drive(subject, 'locator.press', options, driveFocus(subject.source, combo));
}

/** Types at the caret, and reads nothing back. */
export const typeInto = async (subject: Subject, text: string, options: WaitOptions): Promise<void> =>
  drive(subject, 'keyboard.type', options, focusAndType(subject.source, checkText('text', text)), { hidesText: true });

export async function setChecked(
  subject: Subject,
  checked: boolean,
  options: WaitOptions & Pick<AimOptions, 'force'>,
): Promise<void> {
  const force = checkFlag('force', checkOptions('options', options, ['force', 'timeoutMs', 'signal']).force);
  await drive(
    subject,
    checked ? 'locator.check' : 'locator.uncheck',
    waitOf(options),
    driveToggle(subject.source, checked, force),
  );
}

export async function selectOption(
  subject: Subject,
  given: Name | readonly Name[],
  options: WaitOptions,
): Promise<void> {
  const names = Array.isArray(given)
    ? given.map((each, i) => checkPattern(`names[${i}]`, each))
    : checkPattern('name', given);
  await drive(subject, 'locator.selectOption', options, driveSelection(subject.source, names));
}

export const scrollIntoView = async (subject: Subject, options: WaitOptions): Promise<void> =>
  drive(subject, 'locator.scrollIntoView', options, justDo(subject.source, { type: 'scroll' }));

export const scrollByPage = async (subject: Subject, direction: number, options: WaitOptions): Promise<void> =>
  drive(subject, 'scroll', options, justDo(subject.source, { type: 'reveal' }, { type: 'page', direction }));

export const setExpanded = async (subject: Subject, expanded: boolean, options: WaitOptions): Promise<void> =>
  drive(subject, expanded ? 'locator.expand' : 'locator.collapse', options, driveTree(subject.source, expanded));

function readMenuPath(path: MenuPath): Name[] {
  const names = [path].flat().map((name, i) => checkPattern(`path[${i}]`, name));
  if (names.length === 0 || names.includes('')) throw invalid('path', path, 'a list of one name or more');
  return names;
}

export const chooseMenuItem = async (subject: Subject, path: MenuPath, options: WaitOptions): Promise<void> =>
  drive(subject, 'locator.chooseMenuItem', options, menus.chooseInMenuOf(subject.source, readMenuPath(path)));

export const chooseInMenuBar = async (subject: Subject, path: MenuPath, options: WaitOptions): Promise<void> =>
  drive(subject, 'app.chooseMenuItem', options, menus.chooseInMenuBar(subject.source, readMenuPath(path)));

export async function chooseFile(subject: Subject, given: string | URL, options: WaitOptions): Promise<void> {
  const name = given instanceof URL && given.protocol === 'file:' ? fileURLToPath(given) : checkString('path', given);
  if (name === '' || /\p{Cc}/u.test(name)) throw invalid('path', given, 'a path with no control character');
  const path = resolvePath(checkText('path', name));
  const found = await stat(path).catch(() => null);
  const kind = !found ? 'nothing' : found.isDirectory() ? 'folder' : 'file';
  await drive(subject, 'app.chooseFile', options, driveFileDialog(subject.source, path, kind));
}
