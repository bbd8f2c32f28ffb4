import type { Hwnd } from '../../contract.js';
import { need, windowGone } from '../../desktop/ports/index.js';
import { checkInteger, checkOptions, checkSignal, invalid } from '../../validate.js';
import type { HostContext } from '../action.js';
import type { ActionQueue } from '../queue.js';
import type { ActionOptions } from './channel.js';
import { createBackgroundChannel } from './channels.js';
import { createKeyboard, type Keyboard } from './keyboard.js';
import { createMouse, type Mouse } from './mouse.js';
import { createSequence, type Sequence } from './sequence.js';

/** Input posted as messages to one window, in its client coordinates. The cursor and the focus stay where they are. */
export interface BackgroundInput {
  readonly mouse: Mouse;
  readonly keyboard: Keyboard;
  sequence(): Sequence;
  postMessage(
    message: number,
    wParam?: number | bigint,
    lParam?: number | bigint,
    options?: ActionOptions,
  ): Promise<void>;
}

function checkParameter(name: string, value: unknown): bigint {
  if (typeof value === 'bigint' ? value >= -(2n ** 63n) && value < 2n ** 64n : Number.isSafeInteger(value))
    return BigInt(value as number);
  throw invalid(name, value, 'a whole number or a bigint of at most 64 bits');
}

export function createBackgroundInput(queue: ActionQueue, context: HostContext, hwnd: Hwnd): BackgroundInput {
  need(context.desktop, 'background');
  if (!need(context.desktop, 'windows').exists(hwnd)) throw windowGone(hwnd);
  const channel = createBackgroundChannel(queue, context, hwnd);
  return {
    mouse: createMouse(channel),
    keyboard: createKeyboard(channel),
    sequence: () => createSequence(channel),
    async postMessage(message, wParam = 0, lParam = 0, options = {}) {
      const parts = [
        checkInteger('message', message, 0, 0xffff),
        checkParameter('wParam', wParam),
        checkParameter('lParam', lParam),
      ] as const;
      const signal = checkSignal(checkOptions('options', options, ['signal']).signal);
      await queue.run({ name: 'background.postMessage', hwnd, signal }, (action) =>
        action.ask('postMessage', hwnd, ...parts),
      );
    },
  };
}
