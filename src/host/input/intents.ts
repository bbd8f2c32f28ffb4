import { MouseButton, type Point } from '../../contract.js';
import { keyName, parseCombo, type KeyCombo } from '../../desktop/key-names.js';
import { BUTTON_CODES, sidesOf } from '../../desktop/virtual-keys.js';
import { checkText } from '../../engine/playback/text.js';
import {
  checkFlag,
  checkInteger,
  checkNumber,
  checkObject,
  checkOptions,
  checkPoint,
  invalid,
} from '../../validate.js';

/** What a caller asked for, checked, but not yet placed on the screen or in time. */
export type Intent =
  | { readonly type: 'moveTo' | 'moveBy'; readonly point: Point; readonly instant: boolean; readonly drag?: boolean }
  | { readonly type: 'button'; readonly button: MouseButton; readonly down: boolean; readonly count?: number }
  | { readonly type: 'wheel'; readonly notches: Point }
  | { readonly type: 'key'; readonly code: number; readonly down: boolean }
  | { readonly type: 'press'; readonly codes: readonly number[]; readonly holdMs: number; readonly repeat?: boolean }
  | { readonly type: 'char'; readonly codePoint: number; readonly down: boolean; readonly isLiteral?: boolean }
  | { readonly type: 'text'; readonly text: string; readonly delayMs: readonly [number, number] }
  | { readonly type: 'wait'; readonly ms: number }
  | { readonly type: 'release'; readonly device: 'mouse' | 'keyboard' }
  | { readonly type: 'progress'; readonly done: number };

export interface MoveOptions {
  /** Warp there, instead of using the plugin's motion. */
  instant?: boolean;
}

export interface PointerOptions extends MoveOptions {
  /** Move here first. Default: where the cursor is. */
  at?: Point;
}

export interface ClickOptions extends PointerOptions {
  /** 1 to 50. */
  clicks?: number;
  holdMs?: number;
}

export interface DragOptions extends MoveOptions {
  button?: MouseButton;
}

export interface TypeOptions {
  /** Between characters: a number, or `[min, max]` drawn from the host's seed. Default 0. */
  delayMs?: number | readonly [number, number];
}

export interface PressOptions {
  holdMs?: number;
  /** Whether the last key repeats while it is held. Default: as the system has it, which is yes on X11 and no on Windows. */
  repeat?: boolean;
}

export const MAX_CLICKS = 50;
const MAX_NOTCHES = 1000;
const MAX_PAUSE_MS = 3_600_000;

const checkPause = (name: string, value: unknown = 0): number => checkNumber(name, value, 0, MAX_PAUSE_MS);

export function checkButton(value: unknown, last: MouseButton = MouseButton.Forward): MouseButton {
  const allowed = Object.entries(MouseButton).slice(0, last + 1);
  if (allowed.some(([, button]) => button === value)) return ((value as number) + 0) as MouseButton;
  const names = allowed.map(([name, button]) => `MouseButton.${name} (${button})`);
  throw invalid('button', value, `one of ${names.join(', ')}`);
}

function checkDelay(value: unknown): [number, number] {
  if (!Array.isArray(value)) return [checkPause('delayMs', value), checkPause('delayMs', value)];
  if (value.length !== 2 || value[0] > value[1]) throw invalid('delayMs', value, 'a number, or [min, max]');
  return [checkPause('delayMs[0]', value[0]), checkPause('delayMs[1]', value[1])];
}

/** A modifier without a side is pressed on the left. */
function keyboardCodes(combo: KeyCombo): number[] {
  const codes = parseCombo(combo).map((code) => sidesOf(code)[0]!);
  const button = codes.find((code) => BUTTON_CODES.includes(code));
  if (button) throw invalid('The key', keyName(button), 'on the keyboard. Press buttons with the mouse');
  return [...new Set(codes)];
}

type MoveIntent = Extract<Intent, { point: Point }>;

function move(type: MoveIntent['type'], name: string, point: Point, { instant }: MoveOptions): MoveIntent {
  return { type, point: checkPoint(name, point), instant: checkFlag('instant', instant) };
}

function approach(options: PointerOptions, ...otherKeys: ('clicks' | 'holdMs')[]): Intent[] {
  checkOptions<ClickOptions>('options', options, ['at', 'instant', ...otherKeys]);
  return options.at === undefined ? [] : [move('moveTo', 'at', options.at, options)];
}

/** Each call of the mouse, the keyboard and a sequence, as intents. Bad input ends here. */
export const intents = {
  moveTo: (point: Point, options: MoveOptions = {}): Intent[] => [
    move('moveTo', 'point', point, checkOptions('options', options, ['instant'])),
  ],
  moveBy: (offset: Point, options: MoveOptions = {}): Intent[] => [
    move('moveBy', 'offset', offset, checkOptions('options', options, ['instant'])),
  ],

  buttonDown: (button: MouseButton = MouseButton.Left, options: PointerOptions = {}): Intent[] => [
    ...approach(options),
    { type: 'button', button: checkButton(button), down: true },
  ],
  buttonUp: (button: MouseButton = MouseButton.Left, options: PointerOptions = {}): Intent[] => [
    ...approach(options),
    { type: 'button', button: checkButton(button), down: false },
  ],

  click(which: MouseButton = MouseButton.Left, options: ClickOptions = {}): Intent[] {
    const button = checkButton(which);
    const result = approach(options, 'clicks', 'holdMs');
    const ms = checkPause('holdMs', options.holdMs);
    for (let count = 1; count <= checkInteger('clicks', options.clicks ?? 1, 1, MAX_CLICKS); count++) {
      result.push(
        { type: 'button', button, down: true, count },
        { type: 'wait', ms },
        { type: 'button', button, down: false, count },
      );
    }
    return result;
  },

  scroll(notches: Partial<Point>, options: PointerOptions = {}): Intent[] {
    const { x = 0, y = 0 } = checkOptions('notches', checkObject('notches', notches, 'such as { y: 3 }'), ['x', 'y']);
    const check = (name: string, value: unknown): number => checkInteger(name, value, -MAX_NOTCHES, MAX_NOTCHES);
    return [...approach(options), { type: 'wheel', notches: { x: check('notches.x', x), y: check('notches.y', y) } }];
  },

  drag(from: Point, to: Point, options: DragOptions = {}): Intent[] {
    const button = checkButton(checkOptions('options', options, ['button', 'instant']).button ?? MouseButton.Left);
    return [
      move('moveTo', 'from', from, options),
      { type: 'button', button, down: true },
      { ...move('moveTo', 'to', to, options), drag: true },
      { type: 'button', button, down: false },
    ];
  },

  type(text: string, options: TypeOptions = {}): Intent[] {
    const { delayMs } = checkOptions('options', options, ['delayMs']);
    return [{ type: 'text', text: checkText('text', text), delayMs: checkDelay(delayMs) }];
  },

  press(combo: KeyCombo, options: PressOptions = {}): Intent[] {
    const { holdMs, repeat } = checkOptions('options', options, ['holdMs', 'repeat']);
    checkFlag('repeat', repeat);
    return [{ type: 'press', codes: keyboardCodes(combo), holdMs: checkPause('holdMs', holdMs), repeat }];
  },

  keyDown(combo: KeyCombo, options: object = {}): Intent[] {
    checkOptions('options', options, []);
    return keyboardCodes(combo).map((code) => ({ type: 'key', code, down: true }));
  },

  keyUp: (combo: KeyCombo, options: object = {}): Intent[] =>
    intents
      .keyDown(combo, options)
      .map((intent) => ({ ...intent, down: false }))
      .reverse(),

  wait: (ms: number): Intent[] => [{ type: 'wait', ms: checkNumber('ms', ms, 0, MAX_PAUSE_MS) }],
};
