import { keyCode, type Key, type KeyCombo } from '../../desktop/key-names.js';
import { modifiersDown, sidesOf, type Modifier } from '../../desktop/virtual-keys.js';
import { submit, type ActionOptions, type Channel, type InputOptions } from './channel.js';
import { intents, type PressOptions, type TypeOptions } from './intents.js';

export interface Keyboard {
  /** Types any Unicode, whatever the layout and Caps Lock. Newline and tab are keys. */
  type(text: string, options?: TypeOptions & InputOptions): Promise<void>;
  /** Presses the keys in order, and releases them in reverse. */
  press(combo: KeyCombo, options?: PressOptions & InputOptions): Promise<void>;
  /** Holds the keys until `up`, `releaseAll`, a failed action, or the end of the host. */
  down(combo: KeyCombo, options?: InputOptions): Promise<void>;
  up(combo: KeyCombo, options?: InputOptions): Promise<void>;
  /** Releases the keys that this host holds. */
  releaseAll(options?: ActionOptions): Promise<void>;
  /** Whether the key is down now, whoever holds it. */
  isDown(key: Key): boolean;
  /** The modifiers that are down now, whoever holds them. */
  modifiers(): Modifier[];
}

export function createKeyboard(channel: Channel): Keyboard {
  return {
    type: (text, options) => submit(channel, 'keyboard.type', options, (own) => intents.type(text, own)),
    press: (combo, options) => submit(channel, 'keyboard.press', options, (own) => intents.press(combo, own)),
    down: (combo, options) => submit(channel, 'keyboard.down', options, (own) => intents.keyDown(combo, own)),
    up: (combo, options) => submit(channel, 'keyboard.up', options, (own) => intents.keyUp(combo, own)),
    releaseAll: (options) =>
      submit(channel, 'keyboard.releaseAll', options, () => [{ type: 'release', device: 'keyboard' }]),
    isDown: (key) => sidesOf(keyCode(key)).some((code) => channel.isDown(code)),
    modifiers: () => modifiersDown((code) => channel.isDown(code)),
  };
}
