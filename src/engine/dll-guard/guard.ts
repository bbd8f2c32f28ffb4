import type { Address } from '../../desktop/ports/index.js';
import { Thread } from '../../thread.js';
import { PHASE, type Mailbox } from './mailbox.js';
import type { DllRules, DllVerdict } from './validator.js';

export interface GuardRequest {
  readonly address: Address;
  readonly rules: DllRules;
  /** The memory of a `Mailbox`. */
  readonly memory: SharedArrayBuffer;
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
    mailbox: Mailbox,
    call: () => Promise<unknown>,
    giveUp: (calling: Promise<unknown>) => Promise<unknown>,
  ): Promise<DllVerdict> {
    const verdict = await new Promise<DllVerdict>((resolve, reject) => {
      const start = (): void => {
        const calling = call().finally(() => mailbox.enter(PHASE.over));
        void giveUp(calling).catch(() => mailbox.enter(PHASE.late));
      };
      const request = { address: this.address, rules, memory: mailbox.buffer };
      this.thread.request(request, (notice) => (notice === 'ready' ? start() : resolve(notice))).catch(reject);
    }).finally(() => mailbox.enter(PHASE.late));
    // A DLL that never returns must not keep the process alive.
    this.thread.keepAlive(false);
    return verdict;
  }

  close(): Promise<void> {
    return this.thread.retire();
  }
}
