import { need, type Desktop } from '../../desktop/ports/index.js';
import { Thread } from '../../thread.js';
import { ListenControl, createFilter, type FilterSetup, type InputEvent, type Notice } from './listen-filter.js';
import type { ListenRequest } from './listen-thread.js';

export interface Subscription {
  /** Resolves once the handler is gone, and the hooks too if it was their last user. */
  remove(): Promise<void>;
}

export interface ListenerOptions {
  readonly desktop: Desktop;
  readonly flag: SharedArrayBuffer;
  readonly panicKey: readonly number[] | null;
  onPanic(): void;
  /** A handler threw, or the listening broke off. */
  onError(error: unknown): void;
}

export type Subscribed = Subscription & { readonly control: ListenControl };

interface Subscriber {
  readonly handler: (event: InputEvent) => unknown;
  readonly keepsAlive: boolean;
}

interface Hooks {
  readonly control: ListenControl;
  readonly ready: Promise<void>;
  keepAlive(keep: boolean): void;
  stop(): Promise<void>;
}

/** Keeps the hooks installed for as long as someone subscribes, and no longer. */
export class Listener {
  private readonly subscribers: Set<Subscriber> = new Set();
  private hooks: Hooks | null = null;
  private stopping: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: ListenerOptions) {}

  /** Resolves once events flow. */
  async subscribe(handler: Subscriber['handler'], { keepsAlive = true } = {}): Promise<Subscribed> {
    const subscriber = { handler, keepsAlive };
    const hooks = (this.hooks ??= this.start());
    const remove = (): Promise<void> => {
      this.subscribers.delete(subscriber);
      return this.update();
    };
    this.subscribers.add(subscriber);
    try {
      await hooks.ready;
    } catch (error) {
      await remove();
      throw error;
    }
    await this.update();
    return { remove, control: hooks.control };
  }

  close(): Promise<void> {
    this.subscribers.clear();
    return this.update();
  }

  private async update(): Promise<void> {
    if (this.subscribers.size > 0)
      return this.hooks?.keepAlive([...this.subscribers].some(({ keepsAlive }) => keepsAlive));
    this.stopping = Promise.all([this.stopping, this.hooks?.stop()]).then(() => {});
    this.hooks = null;
    await this.stopping;
  }

  private deliver(notice: Notice): void {
    if (notice === 'ready') return;
    if (notice === 'panic') return this.options.onPanic();
    for (const { handler } of [...this.subscribers]) void (async () => handler(notice))().catch(this.options.onError);
  }

  private start(): Hooks {
    const { desktop, flag, panicKey, onError } = this.options;
    const control = new ListenControl();
    const setup: FilterSetup = { control: control.buffer, flag, panicKey };
    const port = need(desktop, 'listener');
    if (!desktop.address) {
      const watch = port.watch(createFilter(desktop, setup, (notice) => this.deliver(notice)));
      return { control, ready: Promise.resolve(), keepAlive() {}, stop: async () => watch.stop() };
    }

    const thread = Thread.reuse<ListenRequest, void, Notice>(new URL('./listen-thread.js', import.meta.url));
    const request = { address: desktop.address, setup };
    let ended!: Promise<unknown>;
    const ready = new Promise<void>((resolve, reject) => {
      let fail: (error: unknown) => void = reject;
      ended = thread
        .request(request, (notice) => {
          if (notice === 'ready') {
            fail = onError;
            resolve();
          } else if (!control.stopped) this.deliver(notice);
        })
        .catch((error: unknown) => fail(error));
    });
    return {
      control,
      ready,
      keepAlive: (keep) => thread.keepAlive(keep && thread.busy),
      async stop() {
        control.requestStop();
        thread.keepAlive(true);
        await ended;
        await thread.retire();
      },
    };
  }
}
