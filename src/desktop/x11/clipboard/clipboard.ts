import { isUtf8 } from 'node:buffer';
import { decodeCompoundText } from '../../../formats/compound-text.js';
import { systemClock, waitFor } from '../../clock.js';
import { CLIPBOARD_LIMIT_MS, clipboardSilent, type ClipboardPort } from '../../ports/index.js';
import { countOwners } from '../selections.js';
import { CW_EVENT_MASK, EVENT, INPUT_ONLY, MASK, X, readIds, setProperty, type Connection } from '../wire/index.js';
import { Offer } from './offer.js';

const PROPERTY = '_MOUSEWRIGHT_CLIPBOARD';
const NEW_VALUE = 0;
const ALL_WORDS = 0x1fffffff;
const SERVE_MS = 20;
/** The targets that hold plain text, the best first, and how each is decoded. */
const TEXT_TARGETS: readonly [string, (bytes: Buffer) => string][] = [
  ['UTF8_STRING', (bytes) => bytes.toString()],
  ['text/plain;charset=utf-8', (bytes) => bytes.toString()],
  ['COMPOUND_TEXT', decodeCompoundText],
  ['STRING', (bytes) => bytes.toString('latin1')],
  ['text/plain', (bytes) => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1')],
];

/** After its first use, the clipboard keeps a copy of each X event, and so needs a connection of its own. */
export function createX11Clipboard(x: Connection): ClipboardPort {
  const offer = new Offer(x);
  const events: { type: number; event: Buffer }[] = [];
  let window = 0;
  let countCopies: (() => number) | undefined;

  /** Each call has a new window, so that a late answer to an earlier one cannot pass for its own. */
  function newWindow(): number {
    if (window === 0) x.listeners.add((type, event) => events.push({ type, event }));
    const id = (window = x.newId());
    x.tell(X.CreateWindow, [0, id, x.root, 0, 0, 1, 1, 0, INPUT_ONLY, 0, CW_EVENT_MASK, MASK.PropertyChange]);
    return id;
  }

  /** Handles what has arrived, up to the first event that is wanted. */
  function drain(wanted: (type: number, event: Buffer) => boolean): Buffer | undefined {
    for (let next; (next = events.shift());) {
      if (wanted(next.type, next.event)) return next.event;
      if (next.type === EVENT.SelectionClear && owner() !== x.hiddenWindow) offer.text = null;
      offer.handle(next.type, next.event);
    }
    return undefined;
  }

  function nextEvent(wanted: (type: number, event: Buffer) => boolean): Buffer {
    let found: Buffer | undefined;
    if (
      waitFor(
        systemClock,
        CLIPBOARD_LIMIT_MS,
        () => (x.readEvents(), (found = drain(wanted)) !== undefined),
        () => x.readEvents(SERVE_MS),
      )
    )
      return found!;
    throw clipboardSilent();
  }

  const owner = (): number => x.call(X.GetSelectionOwner, [x.atom('CLIPBOARD')])!.readUInt32LE(8);
  const nextValue = (): Buffer =>
    nextEvent(
      (type, event) => type === EVENT.PropertyNotify && event.readUInt32LE(4) === window && event[16] === NEW_VALUE,
    );

  function takeValue(): { type: number; bytes: Buffer } {
    const reply = x.call(X.TakeProperty, [1, window, x.atom(PROPERTY), 0, 0, ALL_WORDS])!;
    return { type: reply.readUInt32LE(8), bytes: reply.subarray(32, 32 + (reply.readUInt32LE(16) * reply[1]!) / 8) };
  }

  function fetchAs(target: string): Buffer | null {
    x.tell(X.ConvertSelection, [window, x.atom('CLIPBOARD'), x.atom(target), x.atom(PROPERTY), 0]);
    const notice = nextEvent((type, event) => type === EVENT.SelectionNotify && event.readUInt32LE(8) === window);
    if (notice.readUInt32LE(20) === 0) return null;
    const { type, bytes } = takeValue();
    if (type !== x.atom('INCR')) return bytes;
    const chunks: Buffer[] = [];
    while (chunks.at(-1)?.length !== 0) chunks.push((nextValue(), takeValue().bytes));
    return Buffer.concat(chunks);
  }

  /** Some owners answer a request for any target with what they have, so only those that they list are asked for. */
  function fetchText(): string {
    const list = fetchAs('TARGETS');
    const offered = list && readIds(list);
    for (const [target, decode] of TEXT_TARGETS) {
      const bytes = !offered || offered.includes(x.atom(target)) ? fetchAs(target) : null;
      if (bytes) return decode(bytes);
    }
    return '';
  }

  function withWindow<T>(use: () => T): T {
    const id = newWindow();
    try {
      return use();
    } finally {
      x.tell(X.DestroyWindow, [id]);
    }
  }

  return {
    read() {
      if (owner() === x.hiddenWindow) return offer.text ?? '';
      return withWindow(fetchText);
    },
    watch() {
      const count = (countCopies ??= countOwners(x, 'CLIPBOARD'));
      x.sync();
      const before = count();
      return { hasChanged: () => count() !== before, stop() {} };
    },
    write(text, onRequest) {
      // The server tells its time only in an event.
      offer.sinceTime = withWindow(
        () => (setProperty(x, window, PROPERTY, 'STRING', ''), nextValue().readUInt32LE(12)),
      );
      offer.text = text;
      offer.onRequest = onRequest;
      x.tell(X.SetSelectionOwner, [x.hiddenWindow, x.atom('CLIPBOARD'), offer.sinceTime]);
      x.sync();
    },
    serve() {
      x.readEvents(events.length > 0 ? 0 : SERVE_MS);
      drain(() => false);
      x.flush();
      return offer.active;
    },
  };
}
