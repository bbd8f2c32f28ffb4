// The engine's end of the reading process. Every wait for it has a limit, and can be aborted.
import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Refusal } from '../../../errors.js';
import { systemClock, waitFor, withDeadline } from '../../clock.js';
import { inputBlocked, silent, tooSlow } from '../../ports/index.js';
import { kernel32 } from '../libs/index.js';
import { HRESULT } from './constants.js';
import type { Answer, Request, Snapshot } from './protocol.js';

const PIPE_ACCESS_DUPLEX = 0x3;
const FILE_FLAG_FIRST_PIPE_INSTANCE = 0x80000;
const PIPE_REJECT_REMOTE_CLIENTS = 0x8;
const PIPE_BYTES = 1 << 16;
const START_LIMIT_MS = 15_000;
const NEWLINE = 10;

/** The time that all reads of one tree share. */
export interface Budget {
  /** The limit, as an error names it. */
  readonly totalMs: number;
  /** The time of the system's clock at which the reads end. */
  readonly endMs: number;
}

interface Running {
  readonly child: ChildProcess;
  readonly pipe: number;
  /** What has come of the next answer. */
  readonly chunks: Buffer[];
  readonly startedMs: number;
  /** When the latest wait for the process began, or it last spoke. */
  quietSinceMs: number;
  hasEnded: boolean;
  owesAnswer: boolean;
  hasSpoken: boolean;
  isReady: boolean;
}

export class Reader {
  private running: Running | null = null;
  private failure: string | null = null;

  /** Starts the process if need be. Null if it can read. Throws if it is still starting at `endMs`, or after its own limit. */
  whyUnavailable(endMs: number = Infinity): string | null {
    if (this.failure !== null || this.running?.isReady) return this.failure;
    const script = fileURLToPath(new URL('./reader-process.js', import.meta.url));
    if (!fs.existsSync(script)) return (this.failure = `${script} is missing`);
    const running = (this.running ??= start(script));
    const untilMs = Math.min(endMs, running.startedMs + START_LIMIT_MS);
    // The start takes longer than a program's answer, so it gets all the tree's time, also in a call that tries only once.
    const answer = withDeadline(systemClock, untilMs, () => receive(running, Infinity, untilMs));
    running.isReady = answer !== null && 'snapshot' in answer;
    if (running.isReady) return null;
    // A slow start does not show that the system lacks UI Automation, so a search must not go on without it.
    if (!answer && !running.hasEnded) throw inputBlocked('the process that reads UI Automation is still starting');
    this.close();
    return (this.failure = answer && 'message' in answer ? answer.message : 'its reading process has ended');
  }

  /** Gives `'not implemented'` for a call that this system lacks. */
  ask(request: Request, budget: Budget): Snapshot | null | 'not implemented' {
    const [{ limitMs }, { endMs }] = [request, budget];
    if (this.whyUnavailable(endMs) !== null) throw inputBlocked(`UI Automation cannot be read: ${this.failure}`);
    const running = this.running!;
    // An answer that came too late for its request is dropped. If the process stays silent instead, it is stuck.
    if (running.owesAnswer && !receive(running, limitMs, endMs)) {
      const refusal = whyUnanswered(running, limitMs, budget);
      if (refusal.code !== 'TIMEOUT') this.close();
      throw refusal;
    }
    running.owesAnswer = false;
    const leftMs = endMs - systemClock.now();
    if (leftMs <= 0) throw tooSlow(budget.totalMs);
    const bytes = Buffer.from(JSON.stringify({ ...request, ...(leftMs < Infinity && { leftMs }) }));
    running.owesAnswer = true;
    kernel32.WriteFile(running.pipe, bytes, bytes.length, new Uint32Array(1), 0);
    const answer = receive(running, limitMs, endMs);
    if (!answer) throw whyUnanswered(running, limitMs, budget);
    running.owesAnswer = false;
    if ('snapshot' in answer) return answer.snapshot;
    if (answer.result === HRESULT.UIA_E_TIMEOUT) throw silent(limitMs);
    if (answer.result === HRESULT.E_NOTIMPL) return 'not implemented';
    if (systemClock.now() >= endMs) throw tooSlow(budget.totalMs);
    throw inputBlocked(`its program has not told its elements, since ${answer.message}`);
  }

  close(): void {
    if (!this.running) return;
    this.running.child.kill();
    kernel32.CloseHandle(this.running.pipe);
    this.running = null;
  }
}

function start(script: string): Running {
  const name = `\\\\.\\pipe\\mousewright-${randomUUID()}`;
  const mode = PIPE_ACCESS_DUPLEX | FILE_FLAG_FIRST_PIPE_INSTANCE;
  const pipe = kernel32.CreateNamedPipeW(name, mode, PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_BYTES, PIPE_BYTES, 0, 0);
  // Node puts its children in a job that ends with it.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const child = spawn(process.execPath, [script, name], { env, stdio: 'ignore', windowsHide: true });
  const startedMs = systemClock.now();
  const flags = { hasEnded: false, owesAnswer: false, hasSpoken: false, isReady: false };
  const running: Running = { child, pipe, chunks: [], startedMs, quietSinceMs: startedMs, ...flags };
  const noteEnd = (): void => void (running.hasEnded = true);
  child.on('error', noteEnd).on('exit', noteEnd).unref();
  return running;
}

/** The time can run out in any short pause between two answers. Only a long pause is the program's silence. */
function whyUnanswered({ quietSinceMs, hasEnded }: Running, limitMs: number, { totalMs }: Budget): Refusal {
  const quietMs = systemClock.now() - quietSinceMs;
  return hasEnded || quietMs > limitMs / 2 ? silent(Math.min(quietMs, limitMs)) : tooSlow(totalMs);
}

/** Null if the process has ended, has been silent for `limitMs`, or has not finished its answer at `endMs`. */
function receive(running: Running, limitMs: number, endMs: number): Answer | null {
  const count = new Uint32Array(1);
  const { chunks } = running;
  // The pipe counts as broken both before the process has opened it and after the process has ended.
  function hasNews(): boolean {
    const isOpen = kernel32.PeekNamedPipe(running.pipe, null, 0, null, count, null) !== 0;
    if (!isOpen) count[0] = 0;
    running.hasEnded ||= !isOpen && running.hasSpoken;
    return count[0]! > 0 || running.hasEnded;
  }
  running.quietSinceMs = systemClock.now();
  do {
    if (!waitFor(systemClock, Math.min(limitMs, endMs - systemClock.now()), hasNews) || count[0] === 0) break;
    [running.hasSpoken, running.quietSinceMs] = [true, systemClock.now()];
    const chunk = Buffer.alloc(count[0]!);
    kernel32.ReadFile(running.pipe, chunk, chunk.length, count, 0);
    chunks.push(chunk.subarray(0, count[0]));
    const text = chunks.at(-1)!.at(-1) === NEWLINE ? Buffer.concat(chunks.splice(0)).toString().trim() : '';
    if (text) return JSON.parse(text) as Answer;
  } while (systemClock.now() < endMs);
  return null;
}
