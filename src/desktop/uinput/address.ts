import type { Size } from '../../contract.js';
import type { BlindAddress } from '../linux/blind.js';

export const UINPUT_PATH = '/dev/uinput';

export interface UinputAddress extends BlindAddress {
  readonly screenSize: Size;
  /** The descriptors of the devices, once they are made. */
  readonly devices?: Readonly<Record<'keyboard' | 'pointer', number>>;
}
