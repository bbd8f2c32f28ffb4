import type { Address } from '../ports/index.js';

export interface SwayAddress extends Address {
  readonly ipcSocket: string;
  readonly waylandSocket: string;
}
