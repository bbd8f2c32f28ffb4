import type { Address } from '../../desktop/ports/index.js';
import { Thread } from '../../thread.js';
import type { DllRules, DllVerdict } from './referee.js';

/** The DLL's input is judged; then, if the host gives up before it returns, swallowed; then it has returned. */
export const PHASE = { judging: 0, late: 1, over: 2 } as const;

export interface GuardRequest {
  readonly address: Address;
  readonly rules: DllRules;
  readonly phase: Int32Array;
}

/** A hook on a thread of its own, which holds a DLL's calls to the contract. */
export class DllGuard {
  private readonly thread: Thread<GuardRequest, void, 'ready' | DllVerdict> = Thread.reuse(
    new URL('./guard-thread.js', import.meta.url),
  );

  constructor(private readonly address: Address) {}

  /** Makes `call` under the hook. That stays until the call returns, but the verdict is given as soon as `giveUp` settles. */
  async watch(
    rules: DllRules,
    call: () => Promise<unknown>,
    giveUp: (calling: Promise<unknown>) => Promise<unknown>,
  ): Promise<DllVerdict> {
    const phase = new Int32Array(new SharedArrayBuffer(4));
    const enter = (next: number): void => void Atomics.store(phase, 0, Math.max(next, Atomics.load(phase, 0)));
    const verdict = await new Promise<DllVerdict>((resolve, reject) => {
      const start = (): void => {
        const calling = call().finally(() => enter(PHASE.over));
        void giveUp(calling).catch(() => enter(PHASE.late));
      };
      const request = { address: this.address, rules, phase };
      this.thread.request(request, (notice) => (notice === 'ready' ? start() : resolve(notice))).catch(reject);
    });
    // A DLL that never returns must not keep the process alive.
    this.thread.keepAlive(false);
    return verdict;
  }

  close(): Promise<void> {
    return this.thread.retire();
  }
}
