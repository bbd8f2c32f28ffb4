import {
  Worker,
  getEnvironmentData,
  setEnvironmentData,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { MousewrightError, toMousewrightError, type ErrorCode } from './errors.js';

/** An error in a form that crosses threads. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly cause?: Error;
}

export function toFailure(error: unknown): Failure {
  const { code, message, cause } = toMousewrightError(error);
  return { code, message, cause: cause instanceof Error ? cause : undefined };
}

export const fromFailure = ({ code, message, cause }: Failure): MousewrightError =>
  new MousewrightError(code, message, { cause });

type Message<Reply, Notice> = { id: number } & ({ reply: Reply } | { failure: Failure } | { notice: Notice });

interface Pending<Reply, Notice> {
  resolve(reply: Reply): void;
  reject(error: Error): void;
  onNotice?(notice: Notice): void;
}

/** These threads keep little. Left alone, V8 would still grow each one's young generation to 48 MB. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 3 };

/** An action's requests come in quick succession, and a thread wakes far sooner from a wait than from its event loop. */
const LINGER_MS = 2;

const MEMORY_KEY = 'mousewright.memory';
if (!getEnvironmentData(MEMORY_KEY)) setEnvironmentData(MEMORY_KEY, new SharedArrayBuffer(4096));

/** Memory that all the process's threads share, for a desktop's own use. */
export const processMemory: SharedArrayBuffer = getEnvironmentData(MEMORY_KEY) as SharedArrayBuffer;

const idleThreads = new Map<string, unknown>();

/** A worker thread that answers requests, and keeps the process alive only while it has some. */
export class Thread<Request, Reply, Notice = never> {
  private readonly worker: Worker;
  private readonly pending: Map<number, Pending<Reply, Notice>> = new Map();
  /** The number of the latest request. */
  private readonly bell: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  /** Set once the thread has ended. */
  ended: MousewrightError | null = null;

  /** A thread that an earlier host left idle, or else a new one. */
  static reuse<Request, Reply, Notice>(module: URL): Thread<Request, Reply, Notice> {
    const idle = idleThreads.get(module.href) as Thread<Request, Reply, Notice> | undefined;
    idleThreads.delete(module.href);
    return idle && !idle.ended ? idle : new Thread(module);
  }

  constructor(private readonly module: URL) {
    const workerData = this.bell;
    // The caller's own flags (--eval, --input-type, loaders) would break or slow the thread.
    this.worker = new Worker(module, { workerData, execArgv: [], resourceLimits: RESOURCE_LIMITS });
    this.worker.on('message', (message: Message<Reply, Notice>) => {
      if ('notice' in message) this.pending.get(message.id)?.onNotice?.(message.notice);
      else if ('reply' in message) this.take(message.id)?.resolve(message.reply);
      else this.take(message.id)?.reject(fromFailure(message.failure));
    });
    const end = (error: unknown): void => {
      this.ended ??= toMousewrightError(error);
      for (const id of this.pending.keys()) this.take(id)?.reject(this.ended);
    };
    this.worker.on('error', end);
    this.worker.on('exit', () => end(new Error('A worker thread ended before it had answered.')));
    this.worker.unref();
  }

  get busy(): boolean {
    return this.pending.size > 0;
  }

  request(request: Request, onNotice?: (notice: Notice) => void): Promise<Reply> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      const id = this.bell[0]! + 1;
      this.worker.postMessage({ id, request });
      Atomics.store(this.bell, 0, id);
      Atomics.notify(this.bell, 0);
      this.pending.set(id, { resolve, reject, onNotice });
      this.worker.ref();
    });
  }

  /** Whether the requests under way keep the process alive. */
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

  private take(id: number): Pending<Reply, Notice> | undefined {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    if (!this.busy) this.worker.unref();
    return pending;
  }
}

/** The worker's side of a `Thread`. The memory that `handOver` finds in a reply is moved instead of copied. */
export function serve<Request, Reply, Notice = never>(
  answer: (request: Request, notify: (notice: Notice) => void) => Reply | Promise<Reply>,
  handOver?: (reply: Reply) => ArrayBuffer[],
): void {
  const post = (message: Message<Reply, Notice>, moved?: ArrayBuffer[]): void =>
    parentPort!.postMessage(message, moved);
  parentPort!.on('message', async (first: { id: number; request: Request }) => {
    for (let next: typeof first | undefined = first; next; next = receiveMessageOnPort(parentPort!)?.message) {
      const { id, request } = next;
      try {
        const reply = await answer(request, (notice) => post({ id, notice }));
        post({ id, reply }, handOver?.(reply));
      } catch (error) {
        post({ id, failure: toFailure(error) });
      }
      Atomics.wait(workerData as Int32Array, 0, id, LINGER_MS);
    }
  });
}
