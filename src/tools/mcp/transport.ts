// The library's transport ends at a request that is too long, and its errors can quote a whole request.
import { Transform } from 'node:stream';
import type { JSONRPCMessage } from '@modelcontextprotocol/server';
import { StdioServerTransport } from '@modelcontextprotocol/server/stdio';

const MOST_REQUEST_BYTES = 1024 * 1024;
const MOST_ERROR_CHARACTERS = 2000;
const INVALID_REQUEST = -32600;
const LINE_FEED = 0x0a;
/** This much of each end of a long request is searched for its id, which clients write first or last. */
const END_BYTES = 200;
const ID =
  /(?:^\s*\{(?:\s*"(?:jsonrpc|method)"\s*:\s*"[^"]*"\s*,)*\s*"id"\s*:\s*(\d+|"[\w-]*"))|(?:"id"\s*:\s*(\d+|"[\w-]*")\s*(?:,\s*"jsonrpc"\s*:\s*"2.0"\s*)?\}\s*$)/;

/** Passes whole lines on, and gives `onTooLong` the two ends of any that is too long. */
function limitLines(onTooLong: (ends: string) => void): Transform {
  let [pieces, length]: [Buffer[], number] = [[], 0];
  return new Transform({
    transform(chunk: Buffer, _, next): void {
      for (let start = 0; start < chunk.length;) {
        const end = chunk.indexOf(LINE_FEED, start) + 1 || chunk.length;
        pieces.push(chunk.subarray(start, end));
        [length, start] = [length + end - start, end];
        if (length > MOST_REQUEST_BYTES) {
          const all = Buffer.concat(pieces);
          pieces = [all.subarray(0, END_BYTES), all.subarray(-END_BYTES)];
        }
        if (chunk[end - 1] !== LINE_FEED) break;
        if (length > MOST_REQUEST_BYTES) onTooLong(Buffer.concat(pieces).toString());
        else this.push(Buffer.concat(pieces));
        [pieces, length] = [[], 0];
      }
      next();
    },
  });
}

const shorten = (text: string): string =>
  text.length > MOST_ERROR_CHARACTERS ? `${text.slice(0, MOST_ERROR_CHARACTERS)}…` : text;

/** `limitText` is for the text of a tool's error. */
export function createTransport(limitText: (text: string) => string): StdioServerTransport {
  const input = limitLines((ends) => {
    const [, first, last] = ID.exec(ends) ?? [];
    const error = { code: INVALID_REQUEST, message: `The request is longer than ${MOST_REQUEST_BYTES} bytes.` };
    const id = (first ?? last) && (JSON.parse((first ?? last)!) as number | string);
    transport.send({ jsonrpc: '2.0', id, error }).catch(() => {});
  });
  const transport = new StdioServerTransport(process.stdin.pipe(input), process.stdout);
  const send = transport.send.bind(transport);
  transport.send = (message: JSONRPCMessage): Promise<void> => {
    if ('error' in message)
      return send({ ...message, error: { ...message.error, message: shorten(message.error.message) } });
    const { isError, content } =
      'result' in message ? (message.result as { isError?: boolean; content?: { text?: string }[] }) : {};
    for (const part of (isError && content) || []) part.text &&= limitText(part.text);
    return send(message);
  };
  return transport;
}
