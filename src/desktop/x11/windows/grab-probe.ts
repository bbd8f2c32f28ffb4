import { X, type Connection } from '../wire/index.js';

const ALREADY_GRABBED = 1;
const ASYNCHRONOUS = 1;

export type Device = 'pointer' | 'keyboard';

/** Whether some program has all of a device's input. The server does not say which. */
export function isGrabbed(x: Connection, device: Device): boolean {
  // A grab on an unmapped window always fails, so nobody notices it, but "already grabbed" is the first reason given.
  const reply =
    device === 'pointer'
      ? x.call(X.GrabPointer, [0, x.hiddenWindow, 0, ASYNCHRONOUS, ASYNCHRONOUS, 0, 0, 0])
      : x.call(X.GrabKeyboard, [0, x.hiddenWindow, 0, ASYNCHRONOUS, ASYNCHRONOUS]);
  return reply?.[1] === ALREADY_GRABBED;
}
