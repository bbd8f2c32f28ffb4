import type { Desktop } from '../../desktop/ports/index.js';
import type { Refusal } from '../../errors.js';
import { Thread, fromFailure, toFailure } from '../../thread.js';
import {
  Engine,
  type Answer,
  type EngineNotice,
  type EngineOptions,
  type Queries,
  type Notify,
  type EngineRequest,
  type TimeLimit,
} from '../engine.js';
import type { Hold } from '../playback/held.js';
import { mayLeaveDown, type Job } from '../playback/job.js';
import { ClipboardState } from './clipboard-state.js';
import type { ThreadRequest } from './engine-thread.js';
import { guardExit, unguardExit } from './exit-guard.js';
import { StopFlag } from './stop-flag.js';

/** Long enough for the engine to put back the X11 keymap. */
const EXIT_WAIT_MS = 1500;

const THREAD = new URL('./engine-thread.js', import.meta.url);

/** One engine, wherever it runs. */
interface EngineConnection {
  readonly ready: Promise<unknown>;
  readonly ended: boolean;
  ask(request: EngineRequest, notify: Notify): Promise<Answer>;
  close(): Promise<void>;
}

function connect(desktop: Desktop, flag: StopFlag, options: EngineOptions): EngineConnection {
  const { address } = desktop;
  if (!address) {
    const engine = new Engine(desktop, flag, options);
    return { ready: Promise.resolve(), ended: false, ask: engine.serve.bind(engine), close: async () => {} };
  }
  const thread = Thread.reuse<ThreadRequest, Answer, EngineNotice>(THREAD);
  const ready = thread.request({ type: 'open', setup: { address, flag: flag.buffer, ...options } });
  // Every later request rejects with the same failure.
  ready.catch(() => {});
  return {
    ready,
    get ended() {
      return thread.ended !== null;
    },
    ask: thread.request.bind(thread),
    async close() {
      await thread.request({ type: 'close' }).catch(() => {});
      await thread.retire();
    },
  };
}

type Tail<T> = T extends (first: never, ...rest: infer Rest) => unknown ? Rest : never;
export type ArgsOf<Table, Name extends keyof Table> = Tail<Table[Name]>;

/** A query rejects with its refusal. */
export type QueryResult<Name extends keyof Queries> = Exclude<ReturnType<Queries[Name]>, Refusal>;

/** A host's way to its engine. It also sees to it that a process that ends leaves nothing down. */
export class EngineLink {
  readonly flag: StopFlag = new StopFlag();
  readonly clipboard: ClipboardState = new ClipboardState();
  /** The keys and buttons that were down at the engine's latest answer. */
  holds: readonly Hold[] = [];
  /** Set while the engine tidies up after an action that has had its answer. */
  backlog: Promise<unknown> | null = null;
  private main: EngineConnection;
  /** Looks while an action is under way, so that a capture neither waits for a move nor delays its steps. */
  private reader: EngineConnection | null = null;
  private acting: boolean = false;
  /** The number of requests under way that can leave something down. */
  private pressing: number = 0;

  constructor(
    private readonly desktop: Desktop,
    private readonly timeoutMs: number,
  ) {
    this.main = this.connect();
  }

  get ready(): Promise<unknown> {
    return this.main.ready;
  }

  /** Never rejects. */
  send(request: EngineRequest, tell?: (done: number) => void): Promise<Answer> {
    if (this.main.ended) this.main = this.connect();
    if (request.type === 'command' || request.type === 'end') this.acting = request.type === 'command';
    const presses = Number(
      request.type === 'command' && request.name === 'play' && mayLeaveDown(request.args[0] as Job),
    );
    this.pressing += presses;
    this.guard();
    return new Promise((resolve) => {
      const onNotice: Notify = (notice) => {
        if ('done' in notice) return tell?.(notice.done);
        if ('holds' in notice) return void (this.holds = notice.holds);
        this.backlog = answered;
        resolve(notice.early);
      };
      const answered: Promise<void> = this.main
        .ask(request, onNotice)
        .catch((error: unknown): Answer => ({ failure: toFailure(error) }))
        .then((answer) => {
          this.holds = answer.holds ?? this.holds;
          this.pressing -= presses;
          if (this.backlog === answered) this.backlog = null;
          this.guard();
          resolve(answer);
        });
    });
  }

  query<Name extends keyof Queries>(name: Name, ...args: ArgsOf<Queries, Name>): Promise<QueryResult<Name>> {
    return this.queryWith(name, args, {});
  }

  /** `inTurn` says that the action under way is the caller's own, so the engine is free for it. */
  async queryWith<Name extends keyof Queries>(
    name: Name,
    args: ArgsOf<Queries, Name>,
    { inTurn, cancelled, limit }: { inTurn?: boolean; cancelled?: Int32Array; limit?: TimeLimit },
  ): Promise<QueryResult<Name>> {
    if (this.reader?.ended) this.reader = null;
    const busy = (this.acting && !inTurn) || this.backlog || this.main.ended;
    const connection = busy && this.desktop.address ? (this.reader ??= this.connect()) : this.main;
    const { value, failure } = await connection.ask({ type: 'query', name, args, cancelled, limit }, () => {});
    if (failure) throw fromFailure(failure);
    return value as QueryResult<Name>;
  }

  /** Waits until programs have copied and pasted what the input so far tells them to. It waits for no other action. */
  async settleClipboard(): Promise<void> {
    if (this.desktop.sync && (this.clipboard.pending || !this.acting)) await this.send({ type: 'settleClipboard' });
  }

  async close(): Promise<void> {
    await this.send({ type: 'release' });
    unguardExit(this.onExit);
    await Promise.all([this.main.close(), this.reader?.close()]);
  }

  private connect(): EngineConnection {
    const { timeoutMs, holds, clipboard } = this;
    return connect(this.desktop, this.flag, { timeoutMs, holds, clipboard: clipboard.buffer });
  }

  private readonly onExit = (): void => {
    this.flag.stop({ abort: true });
    this.flag.blockUntilReleased(() => {
      void this.send({ type: 'release' });
      unguardExit(this.onExit);
    }, EXIT_WAIT_MS);
  };

  /** The process's exit and signals are ours to watch only while something may be down. */
  private guard(): void {
    if (this.desktop.address && (this.pressing > 0 || this.holds.length > 0)) guardExit(this.onExit);
    else unguardExit(this.onExit);
  }
}
