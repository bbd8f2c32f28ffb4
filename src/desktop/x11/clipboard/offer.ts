import { CW_EVENT_MASK, EVENT, MASK, MAX_REQUEST_BYTES, X, readIds, type Connection } from '../wire/index.js';

const CHUNK_BYTES = MAX_REQUEST_BYTES - 1024;
const PROPERTY_DELETED = 1;
const UTF8_TARGETS = ['UTF8_STRING', 'text/plain;charset=utf-8', 'TEXT'];

interface Transfer {
  readonly type: number;
  rest: Buffer;
}

/** Hands text to the programs that paste, by ICCCM's rules. A long text goes in chunks, each once the last is taken. */
export class Offer {
  /** By the receiving window and property. */
  private readonly transfers: Map<string, Transfer> = new Map();
  /** Null once another program has the clipboard. */
  text: string | null = null;
  sinceTime: number = 0;
  /** Called at each request, and with true when the last of the text has been handed to a program. */
  onRequest: ((tookText: boolean) => void) | undefined;

  constructor(private readonly x: Connection) {}

  get active(): boolean {
    return this.text !== null || this.transfers.size > 0;
  }

  handle(type: number, event: Buffer): void {
    const [first, second, ...rest] = readIds(event.subarray(4)) as [number, number, ...number[]];
    if (type === EVENT.SelectionRequest) this.answer(first, rest as [number, number, number, number]);
    else if (type === EVENT.PropertyNotify && event[16] === PROPERTY_DELETED) this.sendChunk(first, second);
    else if (type === EVENT.DestroyNotify)
      for (const key of this.transfers.keys()) if (key.startsWith(`${second} `)) this.transfers.delete(key);
  }

  private answer(time: number, [window, selection, target, named]: [number, number, number, number]): void {
    this.onRequest?.(false);
    // Old programs name no property.
    const property = named || target;
    const given = this.text !== null && this.convert(this.text, window, target, property);
    this.x.tell(X.SendSelectionNotify, [
      window,
      0,
      EVENT.SelectionNotify,
      time,
      window,
      selection,
      target,
      given ? property : 0,
    ]);
  }

  private convert(text: string, window: number, target: number, property: number): boolean {
    const { x } = this;
    const is = (name: string): boolean => target === x.atom(name);
    const putWords = (type: string, words: number[]): true => {
      x.tell(
        X.ChangeProperty,
        [window, property, x.atom(type), 32, words.length],
        new Uint8Array(Uint32Array.from(words).buffer),
      );
      return true;
    };
    if (is('TARGETS'))
      return putWords(
        'ATOM',
        ['TARGETS', 'TIMESTAMP', ...UTF8_TARGETS, 'STRING'].map((name) => x.atom(name)),
      );
    if (is('TIMESTAMP')) return putWords('INTEGER', [this.sinceTime]);
    if (!is('STRING') && !UTF8_TARGETS.some(is)) return false;
    const bytes = is('STRING') ? Buffer.from(text.replace(/[\u0100-\u{10ffff}]/gu, '?'), 'latin1') : Buffer.from(text);
    const type = is('TEXT') ? x.atom('UTF8_STRING') : target;
    if (bytes.length <= CHUNK_BYTES) {
      x.tell(X.ChangeProperty, [window, property, type, 8, bytes.length], bytes);
      this.onRequest?.(true);
      return true;
    }
    this.transfers.set(`${window} ${property}`, { type, rest: bytes });
    x.tell(X.SelectEvents, [window, CW_EVENT_MASK, MASK.PropertyChange | MASK.StructureNotify]);
    return putWords('INCR', [bytes.length]);
  }

  /** An empty chunk is the last. */
  private sendChunk(window: number, property: number): void {
    const key = `${window} ${property}`;
    const transfer = this.transfers.get(key);
    if (!transfer) return;
    const chunk = transfer.rest.subarray(0, CHUNK_BYTES);
    transfer.rest = transfer.rest.subarray(chunk.length);
    this.x.tell(X.ChangeProperty, [window, property, transfer.type, 8, chunk.length], chunk);
    if (chunk.length > 0) return;
    this.transfers.delete(key);
    this.onRequest?.(true);
  }
}
