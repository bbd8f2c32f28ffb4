// Loads a script into KWin, and trades requests and answers with it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { MousewrightError } from '../../errors.js';
import { systemClock, waitFor, withAbortCheck } from '../clock.js';
import type { Bus, HeldCall, Ref } from '../linux/bus.js';
import { ANSWER_LIMIT_MS, notAnswering } from '../ports/index.js';
import { serve } from './script.js';

export const KWIN = 'org.kde.KWin';
const SCRIPTING: Ref = [KWIN, '/Scripting'];

interface Answer {
  readonly id: number;
  readonly value?: unknown;
  readonly error?: string;
}

export class ScriptLink {
  private readonly name: string;
  /** The script's latest call, which the next request answers. */
  private waiting: HeldCall | null = null;
  private answer: Answer | null = null;
  private lastId: number = 0;

  /** `createHandlers` runs inside KWin. Only it and the name of our own connection go into the script's source. */
  constructor(
    private readonly bus: Bus,
    createHandlers: () => object,
  ) {
    const owner = bus.ownerOf(KWIN);
    if (!owner) throw new MousewrightError('NO_DESKTOP', 'KWin is not on the session bus.');
    const host = bus.uniqueName.replace(/[^:\d.]/g, '');
    this.name = `mousewright${host.replace(/\D/g, '_')}`;
    bus.onHeldCall = (call) => {
      if (call.sender !== owner) return call.reply('');
      this.waiting?.reply('');
      this.waiting = call;
      if (call.values[0]) this.answer = JSON.parse(call.values[0] as string) as Answer;
    };
    const folder = fs.mkdtempSync(path.join(process.env.XDG_RUNTIME_DIR ?? os.tmpdir(), 'mousewright-script-'));
    try {
      const file = path.join(folder, 'script.js');
      fs.writeFileSync(file, `(${serve})('${host}', '${this.name}', (${createHandlers})());`);
      this.callScripting('loadScript', file, this.name);
      // A script's own object has a number that KWin can give twice, so all that are loaded are started.
      this.callScripting('start');
      this.waitUntil(() => this.waiting !== null);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }

  ask(type: string, request: object): unknown {
    const id = ++this.lastId;
    this.bus.poll();
    this.waitUntil(() => this.waiting !== null);
    this.waiting!.reply(JSON.stringify({ ...request, id, type }));
    this.waiting = null;
    this.waitUntil(() => this.answer?.id === id);
    if (this.answer!.error === undefined) return this.answer!.value;
    throw new MousewrightError('SYSTEM_ERROR', `KWin's script has failed, and needs KWin 6: ${this.answer!.error}`);
  }

  close(): void {
    this.waiting?.reply('');
    this.waiting = null;
    try {
      withAbortCheck(null, () => this.callScripting('unloadScript', this.name));
    } catch {
      // The script unloads itself once this connection has closed.
    }
  }

  private callScripting(method: string, ...args: string[]): void {
    this.bus.call({ to: SCRIPTING, method: `org.kde.kwin.Scripting.${method}`, args }, ANSWER_LIMIT_MS);
  }

  private waitUntil(condition: () => boolean): void {
    const { bus } = this;
    if (
      !waitFor(
        systemClock,
        ANSWER_LIMIT_MS,
        () => condition() || !bus.connected,
        () => bus.poll(5),
      ) ||
      !condition()
    )
      throw notAnswering('KWin');
  }
}
