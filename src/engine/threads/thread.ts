import { Worker, parentPort } from 'node:worker_threads';
import { MousewrightError, toMousewrightError, type ErrorCode } from '../../errors.js';

/** An error in a form that crosses threads. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export function toFailure(error: unknown): Failure {
  const { code, message } = toMousewrightError(error);
  return { code, message };
}

export const fromFailure = ({ code, message }: Failure): MousewrightError => new MousewrightError(code, message);

type Message<Reply, Notice> = { reply: Reply } | { failure: Failure } | { notice: Notice };

/** These threads keep little. Left alone, V8 would still grow each one's young generation to 48 MB. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 3 };

const idleThreads = new Map<string, unknown>();

/** A worker thread that answers one request at a time, and keeps the process alive only while it works on one. */
export class Thread<Request, Reply, Notice = never> {
  private readonly worker: Worker;
  private pending: { resolve(reply: Reply): void; reject(error: Error): void; onNotice?(notice: Notice): void } | null =
    null;
  /** Set once the thread has ended. */
  ended: MousewrightError | null = null;

  /** A thread that an earlier host left idle, or else a new one. */
  static reuse<Request, Reply, Notice>(module: URL): Thread<Request, Reply, Notice> {
    const idle = idleThreads.get(module.href) as Thread<Request, Reply, Notice> | undefined;
    idleThreads.delete(module.href);
    return idle && !idle.ended ? idle : new Thread(module);
  }

  constructor(
    private readonly module: URL,
    workerData?: unknown,
  ) {
    // The caller's own flags (--eval, --input-type, loaders) would break or slow the thread.
    this.worker = new Worker(module, { workerData, execArgv: [], resourceLimits: RESOURCE_LIMITS });
    this.worker.on('message', (message: Message<Reply, Notice>) => {
      if ('notice' in message) this.pending?.onNotice?.(message.notice);
      else if ('reply' in message) this.take()?.resolve(message.reply);
      else this.take()?.reject(fromFailure(message.failure));
    });
    const end = (error: unknown): void => {
      this.ended ??= toMousewrightError(error);
      this.take()?.reject(this.ended);
    };
    this.worker.on('error', end);
    this.worker.on('exit', () => end(new Error('A worker thread ended before it had answered.')));
    this.worker.unref();
  }

  get busy(): boolean {
    return this.pending !== null;
  }

  request(request: Request, onNotice?: (notice: Notice) => void): Promise<Reply> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject, onNotice };
      this.worker.ref();
      this.worker.postMessage(request);
    });
  }

  /** Whether the request under way keeps the process alive. */
  keepAlive(keep: boolean): void {
    if (keep) this.worker.ref();
    else this.worker.unref();
  }

  /** Keeps one idle thread of each kind for the next host. Under Wine, every thread that ends leaves memory behind. */
  async retire(): Promise<void> {
    if (this.ended || this.busy || idleThreads.has(this.module.href)) return this.terminate();
    this.worker.unref();
    idleThreads.set(this.module.href, this);
  }

  async terminate(): Promise<void> {
    await this.worker.terminate();
  }

  private take(): typeof this.pending {
    const { pending } = this;
    this.pending = null;
    this.worker.unref();
    return pending;
  }
}

/** The worker's side of a `Thread`. */
export function serve<Request, Reply, Notice = never>(
  answer: (request: Request, notify: (notice: Notice) => void) => Reply | Promise<Reply>,
): void {
  const post = (message: Message<Reply, Notice>): void => parentPort!.postMessage(message);
  parentPort!.on('message', async (request: Request) => {
    try {
      post({ reply: await answer(request, (notice) => post({ notice })) });
    } catch (error) {
      post({ failure: toFailure(error) });
    }
  });
}
