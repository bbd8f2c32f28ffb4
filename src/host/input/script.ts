import { MouseButton } from '../../contract.js';
import { keyCode } from '../../desktop/key-names.js';
import { VK, plainCharacter } from '../../desktop/virtual-keys.js';
import { checkText } from '../../engine/playback/text.js';
import { MousewrightError } from '../../errors.js';
import { checkCommands, type Command, type CommandKey } from '../../formats/scripts/commands.js';
import type { Intent } from './intents.js';

const NOTCH = 120;

/** The Fat Controller's names that are not among ours. `Fn` never reaches the system on a PC. */
const RENAMED: Partial<Record<CommandKey, string>> = {
  Shift: 'LeftShift',
  Control: 'LeftCtrl',
  Alt: 'LeftAlt',
  Meta: 'LeftMeta',
  ControlOrMeta: 'LeftCtrl',
  RightControlOrMeta: 'RightCtrl',
  ReturnOrEnter: 'Enter',
  DeleteOrBackspace: 'Backspace',
  ForwardDelete: 'Delete',
  NumpadEquals: 'NumpadEqual',
  FastForward: 'MediaNext',
  Rewind: 'MediaPrevious',
};

const SHORTCUT_KEYS: readonly number[] = [VK.LeftCtrl, VK.RightCtrl, VK.LeftAlt, VK.LeftMeta, VK.RightMeta];

/** Whether a command of this type presses, releases, or does both. */
const edges = (type: Command['type']): boolean[] =>
  type.endsWith('Down') ? [true] : type.endsWith('Up') ? [false] : [true, false];

/** Turns a whole script into intents, so that a bad command stops it before the first one runs. */
export function scriptIntents(script: readonly Command[], { progress }: { progress: boolean }): Intent[] {
  const scroll = { x: 0, y: 0 };
  const keysDown = new Set<number>();
  const charactersAsKeys = new Set<string>();

  function key(code: number, down: boolean): Intent {
    keysDown[down ? 'add' : 'delete'](code);
    return { type: 'key', code, down };
  }

  /** Under Ctrl, Alt or Meta a letter or digit is a shortcut, which needs its key. */
  function character(text: string, down: boolean): Intent {
    const code = text.toUpperCase().charCodeAt(0);
    if (
      down &&
      /[a-z\d]/i.test(text) &&
      plainCharacter(code, false) &&
      SHORTCUT_KEYS.some((modifier) => keysDown.has(modifier))
    )
      charactersAsKeys.add(text);
    const asKey = down ? charactersAsKeys.has(text) : charactersAsKeys.delete(text);
    return asKey ? key(code, down) : { type: 'char', codePoint: text.codePointAt(0)!, down };
  }

  function notches(axis: 'x' | 'y', amount: number): number {
    const whole = Math.trunc((scroll[axis] + amount) / NOTCH) + 0;
    scroll[axis] += amount - whole * NOTCH;
    return whole;
  }

  function translate(command: Command, name: string): Intent[] {
    if ('ms' in command) return [{ type: 'wait', ms: command.ms }];
    if ('button' in command)
      return edges(command.type).map((down) => ({ type: 'button', button: MouseButton[command.button], down }));
    if ('text' in command) return [{ type: 'text', text: checkText(`${name}.text`, command.text), delayMs: [0, 0] }];
    if ('char' in command)
      return edges(command.type).map((down) => character(checkText(`${name}.char`, command.char), down));
    if ('key' in command) {
      if (command.key === 'Fn')
        throw new MousewrightError('UNSUPPORTED', `${name} presses Fn, which only macOS can inject. Remove it.`);
      return edges(command.type).map((down) => key(keyCode(RENAMED[command.key] ?? command.key), down));
    }
    const { type, x, y } = command;
    if (type === 'MouseScroll') return [{ type: 'wheel', notches: { x: notches('x', x), y: notches('y', y) } }];
    return [{ type: type === 'MouseMoveAbs' ? 'moveTo' : 'moveBy', point: { x, y }, instant: true }];
  }

  return checkCommands(script).flatMap((command, i) => {
    const result = translate(command, `commands[${i}]`);
    return progress ? [{ type: 'progress', done: i } as const, ...result] : result;
  });
}
