import { need, type Desktop } from '../desktop/ports/index.js';
import type { ClipboardRequest } from '../engine/threads/clipboard-thread.js';
import type { EngineLink } from '../engine/threads/link.js';
import { Thread } from '../thread.js';
import { checkString, invalid } from '../validate.js';

export interface Clipboard {
  /** Empty if the clipboard holds no text. It waits for a copy that this host's input has asked for. */
  read(): Promise<string>;
  /** On X11 the text lasts until the host closes, unless a clipboard manager has taken it. */
  write(text: string): Promise<void>;
}

const THREAD = new URL('../engine/threads/clipboard-thread.js', import.meta.url);

/** `live` gives the desktop while the host is open. */
export function createClipboard(
  engine: EngineLink,
  live: () => Desktop,
): { clipboard: Clipboard; close: () => Promise<void> } {
  let thread: Thread<ClipboardRequest, string> | undefined;
  let tail: Promise<unknown> = Promise.resolve();

  function send(request: ClipboardRequest): Promise<string> {
    const answer = tail
      .then(() => engine.settleClipboard())
      .then(() => (thread = !thread || thread.ended ? Thread.reuse(THREAD) : thread).request(request));
    tail = answer.catch(() => {});
    return answer;
  }

  const clipboard: Clipboard = {
    async read() {
      const [port, { address }] = [need(live(), 'clipboard'), live()];
      return address ? send({ type: 'read', address }) : port.read();
    },
    async write(text) {
      const [port, { address }] = [need(live(), 'clipboard'), live()];
      if (/[\0\p{Surrogate}]/u.test(checkString('text', text)))
        throw invalid('text', text, 'free of NUL and of half a surrogate pair');
      await (address ? send({ type: 'write', address, text, state: engine.clipboard.buffer }) : port.write(text));
    },
  };

  async function close(): Promise<void> {
    await tail;
    if (engine.clipboard.owned) await engine.settleClipboard();
    await thread?.request({ type: 'close' }).catch(() => {});
    await thread?.retire();
  }
  return { clipboard, close };
}
