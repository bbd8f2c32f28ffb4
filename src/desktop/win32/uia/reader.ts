// The engine's end of the reading process. Every wait for it has a limit, and can be aborted.
import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { systemClock, waitFor } from '../../clock.js';
import { inputBlocked, silent } from '../../ports/index.js';
import { kernel32 } from '../libs/index.js';
import { HRESULT } from './constants.js';
import type { Answer, Request, Snapshot } from './protocol.js';

const PIPE_ACCESS_DUPLEX = 0x3;
const FILE_FLAG_FIRST_PIPE_INSTANCE = 0x80000;
const PIPE_REJECT_REMOTE_CLIENTS = 0x8;
const PIPE_BYTES = 1 << 16;
const START_LIMIT_MS = 15_000;
const NEWLINE = 10;

interface Running {
  readonly child: ChildProcess;
  readonly pipe: number;
  /** What has come of the next answer. */
  readonly chunks: Buffer[];
  owesAnswer: boolean;
  hasSpoken: boolean;
  isReady: boolean;
}

export class Reader {
  private running: Running | null = null;
  private failure: string | null = null;

  /** Starts the process if need be. Null if it can read. */
  whyUnavailable(): string | null {
    if (this.failure !== null || this.running?.isReady) return this.failure;
    const script = fileURLToPath(new URL('./reader-process.js', import.meta.url));
    if (!fs.existsSync(script)) return (this.failure = `${script} is missing`);
    const running = (this.running ??= start(script));
    const answer = receive(running, START_LIMIT_MS);
    running.isReady = answer !== null && 'snapshot' in answer;
    if (running.isReady) return null;
    this.close();
    return (this.failure = answer && 'message' in answer ? answer.message : 'its reading process has not started');
  }

  /** Gives `'not implemented'` for a call that this system lacks. */
  ask(request: Request): Snapshot | null | 'not implemented' {
    if (this.whyUnavailable() !== null) throw inputBlocked(`UI Automation cannot be read: ${this.failure}`);
    const running = this.running!;
    // An answer that came too late for its request is dropped. If it is still not there, the process is stuck.
    if (running.owesAnswer && !receive(running, request.limitMs)) throw (this.close(), silent(request.limitMs));
    const bytes = Buffer.from(JSON.stringify(request));
    running.owesAnswer = true;
    kernel32.WriteFile(running.pipe, bytes, bytes.length, new Uint32Array(1), 0);
    const answer = receive(running, request.limitMs);
    running.owesAnswer = !answer;
    if (answer && 'snapshot' in answer) return answer.snapshot;
    if (!answer || answer.result === HRESULT.UIA_E_TIMEOUT) throw silent(request.limitMs);
    if (answer.result === HRESULT.E_NOTIMPL) return 'not implemented';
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
  child.on('error', () => {}).unref();
  return { child, pipe, chunks: [], owesAnswer: false, hasSpoken: false, isReady: false };
}

/** Null if the process has ended, or has been silent for `limitMs`. */
function receive(running: Running, limitMs: number): Answer | null {
  const count = new Uint32Array(1);
  const { chunks } = running;
  let isOpen = true;
  // The pipe counts as broken both before the process has opened it and after the process has ended.
  function hasNews(): boolean {
    isOpen = kernel32.PeekNamedPipe(running.pipe, null, 0, null, count, null) !== 0;
    return isOpen ? count[0]! > 0 : running.hasSpoken;
  }
  while (waitFor(systemClock, limitMs, hasNews) && isOpen) {
    running.hasSpoken = true;
    const chunk = Buffer.alloc(count[0]!);
    kernel32.ReadFile(running.pipe, chunk, chunk.length, count, 0);
    chunks.push(chunk.subarray(0, count[0]));
    const text = chunks.at(-1)!.at(-1) === NEWLINE ? Buffer.concat(chunks.splice(0)).toString().trim() : '';
    if (text) return JSON.parse(text) as Answer;
  }
  return null;
}
