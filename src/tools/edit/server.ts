import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { isRefusal, messageOf } from '../../errors.js';
import { MIB } from '../../formats/read-file.js';
import { THEME_CSS } from '../../host/report/theme.js';
import type { Answering } from './calls.js';
import { EDITOR_CSS, EDITOR_HTML } from './layout.js';

const MAX_REQUEST_BYTES = 32 * MIB;
const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
  'Cache-Control': 'no-store',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

type HttpReply = readonly [status: number, type: string, body: string | Buffer];

const refuse = (status: number, message: string, code?: string): HttpReply => [
  status,
  'application/json',
  JSON.stringify({ message, code }),
];

/** The page shows the message alone. That of a programming error means nothing to its user. */
function refuseFor(error: unknown): HttpReply {
  const cause = isRefusal(error) && error.code === 'SYSTEM_ERROR' ? error.cause : error;
  if (!(cause instanceof TypeError || cause instanceof RangeError))
    return refuse(400, messageOf(error), isRefusal(error) ? error.code : undefined);
  console.error(cause);
  return refuse(400, 'The editor could not do that. Its terminal has the details.');
}

async function readBody(request: IncomingMessage): Promise<Buffer | null> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request as AsyncIterable<Buffer>)
    if ((length += chunk.length) <= MAX_REQUEST_BYTES) chunks.push(chunk);
  return length > MAX_REQUEST_BYTES ? null : Buffer.concat(chunks);
}

async function serveFile(name: string): Promise<HttpReply> {
  if (name === '') return [200, 'text/html', EDITOR_HTML];
  if (name === 'style.css') return [200, 'text/css', THEME_CSS + EDITOR_CSS];
  const script =
    /^[a-z-]+\.js$/.test(name) && (await readFile(new URL(`page/${name}`, import.meta.url)).catch(() => null));
  return script ? [200, 'text/javascript', script] : refuse(404, 'There is no such file.');
}

async function serveCall(calls: Answering, name: string, request: IncomingMessage): Promise<HttpReply> {
  if (!Object.hasOwn(calls, name)) return refuse(404, 'There is no such call.');
  const body = await readBody(request);
  if (!body) return refuse(413, `A request is limited to ${MAX_REQUEST_BYTES / MIB} MiB.`);
  return [
    200,
    'application/json',
    JSON.stringify(await calls[name as keyof Answering](JSON.parse(body.toString()) as never)),
  ];
}

/** Serves the page to this machine alone, and only to whoever has its address: it can see the screen and click. */
export async function serveEditor(calls: Answering): Promise<{ url: string; close(): void }> {
  const token = Buffer.from(randomBytes(24).toString('hex'));
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const own = `127.0.0.1:${(server.address() as AddressInfo).port}`;

  async function answer(request: IncomingMessage): Promise<HttpReply> {
    const {
      method,
      url = '',
      headers: { host, origin },
    } = request;
    // Another site can make its own name lead here, and can post from its own page.
    if (host !== own) return refuse(403, 'The Host header is wrong.');
    if ((method !== 'GET' || origin !== undefined) && origin !== `http://${own}`)
      return refuse(403, 'The Origin header is wrong.');
    const [, given = '', name = ''] = /^\/(\w+)\/([^?]*)/.exec(url) ?? [];
    if (given.length !== token.length || !timingSafeEqual(Buffer.from(given), token))
      return refuse(403, 'The token is wrong. Use the address that was printed.');
    if (method === 'GET') return serveFile(name);
    return method === 'POST' ? serveCall(calls, name, request) : refuse(405, 'Only GET and POST are served.');
  }

  server.on('request', async (request, response) => {
    const [status, type, body] = await answer(request).catch(refuseFor);
    response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
  });
  return { url: `http://${own}/${token.toString()}/`, close: () => server.close().closeAllConnections() };
}
