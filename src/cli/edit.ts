import { spawn } from 'node:child_process';
import { checkEncoding } from '../formats/decode-text.js';
import { createCalls } from '../tools/edit/calls.js';
import { MapFile } from '../tools/edit/map-file.js';
import { serveEditor } from '../tools/edit/server.js';
import type { Subcommand } from './shared/command.js';
import { PLUGIN_FLAGS, WINDOW_FLAGS, chooseWindow, hostOptions, namesWindow, withHost } from './shared/host-flags.js';
import { MAP_FLAGS } from './shared/region-flags.js';
import { print, printError } from './shared/output.js';
import { untilStopped } from './shared/stopping.js';

function openInBrowser(url: string): void {
  const [program, ...args] =
    process.platform === 'win32' ? ['rundll32', 'url.dll,FileProtocolHandler', url] : ['xdg-open', url];
  spawn(program, args, { stdio: 'ignore', detached: true })
    .on('error', () => printError(['No browser could be started. Open the address yourself.']))
    .unref();
}

export const edit: Subcommand = {
  summary: "Draw a table map's regions over the live window, in a browser",
  operand: 'MAP',
  flags: {
    'no-open': { help: 'only print the address' },
    encoding: MAP_FLAGS.encoding!,
    ...WINDOW_FLAGS,
    ...PLUGIN_FLAGS,
  },
  async run(args) {
    const map = new MapFile(args.operand, checkEncoding(args.text('encoding')));
    await map.load();
    await withHost(hostOptions(args), async (host) => {
      const server = await serveEditor(createCalls(host, map, namesWindow(args) ? chooseWindow(host, args) : null));
      print(args.has('json') ? [JSON.stringify({ url: server.url })] : [server.url, 'Ctrl+C ends the editor.']);
      if (!args.has('no-open')) openInBrowser(server.url);
      await untilStopped();
      server.close();
    });
    return { lines: ['The editor has ended.'], data: { file: map.name } };
  },
};
