import { MouseButton, type Point } from '../../contract.js';
import { BUTTON_CODES } from '../../desktop/virtual-keys.js';
import { checkOptions } from '../../validate.js';
import {
  checkWindow,
  submit,
  type ActionOptions,
  type Channel,
  type InputOptions,
  type WindowOption,
} from './channel.js';
import {
  checkButton,
  intents,
  type ClickOptions,
  type DragOptions,
  type MoveOptions,
  type PointerOptions,
} from './intents.js';

/** A `button` that is left out is `MouseButton.Left`. */
export interface Mouse {
  position(options?: WindowOption): Point;
  /** Whether the button is down now, whoever holds it. */
  isDown(button?: MouseButton): boolean;
  moveTo(point: Point, options?: MoveOptions & InputOptions): Promise<void>;
  moveBy(offset: Point, options?: MoveOptions & InputOptions): Promise<void>;
  /** Holds the button until `up`, `releaseAll`, a failed action, or the end of the host. */
  down(button?: MouseButton, options?: PointerOptions & InputOptions): Promise<void>;
  up(button?: MouseButton, options?: PointerOptions & InputOptions): Promise<void>;
  click(button?: MouseButton, options?: ClickOptions & InputOptions): Promise<void>;
  /** Whole notches, positive to the right and down. */
  scroll(notches: Partial<Point>, options?: PointerOptions & InputOptions): Promise<void>;
  drag(from: Point, to: Point, options?: DragOptions & InputOptions): Promise<void>;
  /** Releases the buttons that this host holds. */
  releaseAll(options?: ActionOptions): Promise<void>;
}

export function createMouse(channel: Channel): Mouse {
  return {
    position: (options = {}) => channel.position(checkWindow(checkOptions('options', options, ['window']).window)),
    isDown: (button = MouseButton.Left) => channel.isDown(BUTTON_CODES[checkButton(button)]!),
    moveTo: (point, options) => submit(channel, 'mouse.moveTo', options, (own) => intents.moveTo(point, own)),
    moveBy: (offset, options) => submit(channel, 'mouse.moveBy', options, (own) => intents.moveBy(offset, own)),
    down: (button, options) => submit(channel, 'mouse.down', options, (own) => intents.buttonDown(button, own)),
    up: (button, options) => submit(channel, 'mouse.up', options, (own) => intents.buttonUp(button, own)),
    click: (button, options) => submit(channel, 'mouse.click', options, (own) => intents.click(button, own)),
    scroll: (notches, options) => submit(channel, 'mouse.scroll', options, (own) => intents.scroll(notches, own)),
    drag: (from, to, options) => submit(channel, 'mouse.drag', options, (own) => intents.drag(from, to, own)),
    releaseAll: (options) => submit(channel, 'mouse.releaseAll', options, () => [{ type: 'release', device: 'mouse' }]),
  };
}
