import type { Size } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { Wayland } from './wire.js';

const WL_OUTPUT = { version: 4, onGeometry: 0, onName: 4 };
const WL_SEAT = { onCapabilities: 0, hasKeyboard: 2 };
const WL_SHM = { createPool: 0 };
const WL_SHM_POOL = { createBuffer: 0, destroy: 1 };

export interface OutputObject {
  readonly id: number;
  name: string;
  /** Quarter turns, plus 4 if it is mirrored. */
  transform: number;
}

export type BufferShape = Size & { readonly stride: number; readonly format: number };

/** The Wayland connection to a compositor, with the objects that its users share. */
export class Link extends Wayland {
  private readonly outputs: Map<number, OutputObject> = new Map();

  private capabilities: number = 0;

  get seat(): number {
    return this.global('wl_seat', 1, (opcode, read) => {
      if (opcode === WL_SEAT.onCapabilities) this.capabilities = read.int();
    });
  }

  /** As of the last exchange with sway. */
  get seatHasKeyboard(): boolean {
    return (this.capabilities & WL_SEAT.hasKeyboard) !== 0;
  }

  output(name: string): OutputObject {
    const find = (): OutputObject | undefined =>
      [...this.outputs].find(([global, output]) => this.globals.has(global) && output.name === name)?.[1];
    this.pump(0);
    const output = find() ?? (this.bindOutputs(), find());
    if (output) return output;
    throw new MousewrightError('OFF_SCREEN', `sway's output ${name} has gone.`);
  }

  /** A buffer over the start of a file, which has to be large enough. */
  newBuffer(descriptor: number, { width, height, stride, format }: BufferShape): number {
    const pool = this.make(this.global('wl_shm'), WL_SHM.createPool, [{ descriptor }, stride * height]);
    const buffer = this.make(pool, WL_SHM_POOL.createBuffer, [0, width, height, stride, format]);
    this.tell(pool, WL_SHM_POOL.destroy);
    return buffer;
  }

  private bindOutputs(): void {
    this.sync();
    for (const [global, { name }] of this.globals) {
      if (name !== 'wl_output' || this.outputs.has(global)) continue;
      const id = this.bind(global, WL_OUTPUT.version, (opcode, read) => {
        if (opcode === WL_OUTPUT.onName) output.name = read.text();
        if (opcode !== WL_OUTPUT.onGeometry) return;
        for (const skip of [...Array(5).fill(read.int), read.text, read.text]) skip();
        output.transform = read.int();
      });
      const output: OutputObject = { id, name: '', transform: 0 };
      this.outputs.set(global, output);
    }
    this.sync();
  }
}
