// The official client, on a server in another process or in this one.
import { Client, InMemoryTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { createServer } from '../../dist/src/tools/mcp/server.js';
import { Session } from '../../dist/src/tools/mcp/session.js';
import { cli } from '../lab/tools.js';

export const VERSIONS = ['2025-11-25', '2026-07-28'];

function toolsOf(client) {
  async function call(name, args = {}, options) {
    const { content, isError = false } = await client.callTool({ name, arguments: args }, options);
    return { isError, text: content[0].text, image: content[1] };
  }
  async function must(name, args) {
    const { isError, text } = await call(name, args);
    if (isError) throw new Error(`${name} was refused: ${text}`);
    return text;
  }
  return { client, call, must };
}

/** The ref of the first line that has the last of `texts`, after lines with the others. */
export function refIn(snapshot, ...texts) {
  let lines = snapshot.split('\n').filter((line) => /^ *- /.test(line));
  for (const text of texts) lines = lines.slice(lines.findIndex((line) => line.includes(text)) >>> 0);
  const [, ref] = /\[ref=(e\d+)\]/.exec(lines[0]) ?? [];
  if (!ref) throw new Error(`No ref for ${texts} in:\n${snapshot}`);
  return ref;
}

export async function startServer(t, flags, { version = VERSIONS[1], env } = {}) {
  const args = [cli, 'mcp', ...flags];
  const transport = new StdioClientTransport({
    command: process.execPath,
    args,
    env: { ...process.env, ...env },
    stderr: 'ignore',
  });
  const negotiation = version === VERSIONS[0] ? {} : { versionNegotiation: { mode: { pin: version } } };
  const client = new Client({ name: 'test', version: '1' }, negotiation);
  t.teardown(() => client.close());
  await client.connect(transport);
  return { ...toolsOf(client), transport };
}

export async function serveHost(t, host, permissions) {
  const session = new Session({ commands: [], titles: [], ...permissions }, async () => host);
  const [own, other] = InMemoryTransport.createLinkedPair();
  const client = new Client({ name: 'test', version: '1' });
  t.teardown(() => Promise.all([client.close(), session.close()]));
  await Promise.all([createServer(session, '0').connect(other), client.connect(own)]);
  return toolsOf(client);
}
