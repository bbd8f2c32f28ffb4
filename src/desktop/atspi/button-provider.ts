// Tells AT-SPI of a window of our own that has one button, so that names can be checked with no other program.
import type { Rect } from '../../contract.js';
import { contains, heightOf, widthOf } from '../../geometry.js';
import type { BusValue } from '../linux/bus-values.js';
import type { Bus, IncomingCall } from '../linux/bus.js';
import { bitSet, COORDINATES, REGISTRY, ROOT_PATH, START_LIMIT_MS, STATE } from './protocol.js';
import { KIND } from './roles.js';

const APPLICATION_KIND = 75;
const [WINDOW_PATH, BUTTON_PATH, NULL_PATH] = [
  '/org/mousewright/window',
  '/org/mousewright/button',
  '/org/a11y/atspi/null',
];
const STATES = bitSet([STATE.enabled, STATE.sensitive, STATE.showing, STATE.visible], 2);

export interface ProvidedWindow {
  readonly title: string;
  /** The client area on the screen. */
  area(): Rect;
  /** Its rect is in client coordinates. */
  readonly button: { readonly name: string; readonly rect: Rect };
}

const int = (value: number): BusValue => ['i', value];

/** Each `bus.poll()` then answers the questions that have come. */
export function provideButton(bus: Bus, { title, area, button }: ProvidedWindow): void {
  const refOf = (path: string): BusValue => ['r', [bus.uniqueName, ['o', path]]];
  // Each object is the only child of the one before.
  const objects = [
    { path: ROOT_PATH, name: 'mousewright', kind: APPLICATION_KIND },
    { path: WINDOW_PATH, name: title, kind: KIND.frame },
    { path: BUTTON_PATH, name: button.name, kind: KIND.pushButton },
  ];

  function boxOf(path: string, coordinates: unknown): Rect {
    const whole = area();
    const [x, y] = coordinates === COORDINATES.screen ? [whole.left, whole.top] : [0, 0];
    const own =
      path === BUTTON_PATH ? button.rect : { left: 0, top: 0, right: widthOf(whole) - 1, bottom: heightOf(whole) - 1 };
    return { left: own.left + x, top: own.top + y, right: own.right + x, bottom: own.bottom + y };
  }

  function answer({ path, member, values }: IncomingCall): BusValue | undefined {
    const index = objects.findIndex((each) => each.path === path);
    const [own, child] = [objects[index], objects[index + 1]];
    if (!own) return undefined;
    switch (member === 'Get' ? values[1] : member) {
      case 'Name':
        return ['v', 's', [own.name]];
      case 'ToolkitName':
        return ['v', 's', ['Mousewright']];
      case 'ChildCount':
        return ['v', 'i', [int(child ? 1 : 0)]];
      case 'Parent':
        return ['v', '(so)', [refOf(objects[index - 1]?.path ?? NULL_PATH)]];
      case 'GetChildren':
        return ['a', '(so)', child ? [refOf(child.path)] : []];
      case 'GetIndexInParent':
        return int(0);
      case 'GetRole':
        return own.kind;
      case 'GetState':
        return STATES;
      case 'GetExtents': {
        const box = boxOf(path, values[0]);
        return ['r', [box.left, box.top, widthOf(box), heightOf(box)].map(int)];
      }
      case 'GetAccessibleAtPoint': {
        const [x, y, coordinates] = values as [number, number, number];
        return refOf(child && contains(boxOf(child.path, coordinates), { x, y }) ? child.path : NULL_PATH);
      }
      default:
        return undefined;
    }
  }

  bus.onCall = answer;
  bus.call({ to: REGISTRY, method: 'org.a11y.atspi.Socket.Embed', args: [refOf(ROOT_PATH)] }, START_LIMIT_MS);
}
