import { processMemory } from '../../../thread.js';
import { INPUT_TAG } from '../../ports/index.js';

const sending = new Int32Array(processMemory, 0, 1);

/** Runs a call of `SendInput`, during which Windows calls the hooks. A DLL's input can carry the same tag as an engine's. */
export function asEngine<T>(send: () => T): T {
  Atomics.add(sending, 0, 1);
  try {
    return send();
  } finally {
    Atomics.sub(sending, 0, 1);
  }
}

/** Whether an event with this tag, seen in a hook, comes from an engine of this process or from another host. */
export const isByEngine = (tag: number): boolean =>
  tag === INPUT_TAG ? Atomics.load(sending, 0) > 0 : Number(tag) >>> 24 === INPUT_TAG >>> 24;
