#!/usr/bin/env node
import { toMousewrightError, type ErrorCode } from '../errors.js';
import { nearestNames, show } from '../validate.js';
import { bench } from './bench.js';
import { capture } from './capture.js';
import { check } from './check.js';
import { click } from './click.js';
import { demo } from './demo.js';
import { doctor } from './doctor.js';
import { drag } from './drag.js';
import { edit } from './edit.js';
import { elements } from './elements.js';
import { fillCommand } from './fill.js';
import { find } from './find.js';
import { forget } from './forget-consent.js';
import { installGnomeExtension, removeGnomeExtension } from './gnome-extension.js';
import { headless } from './headless.js';
import { mcp } from './mcp.js';
import { move } from './move.js';
import { press } from './press.js';
import { record } from './record.js';
import { regions } from './regions.js';
import { release } from './release.js';
import { run } from './run.js';
import { scroll } from './scroll.js';
import { selectCommand } from './select.js';
import { setCheckedCommand } from './set-checked.js';
import { COMMON_FLAGS, parseCommandLine, usageError, type Report, type Subcommand } from './shared/command.js';
import { print, printError, printJson, table } from './shared/output.js';
import { readVersion } from './shared/version.js';
import { snapshot } from './snapshot.js';
import { trace } from './trace.js';
import { type } from './type.js';
import { wait } from './wait.js';
import { windows } from './windows.js';

const ACTING = {
  click,
  drag,
  move,
  scroll,
  type,
  press,
  fill: fillCommand,
  select: selectCommand,
  'set-checked': setCheckedCommand,
  run,
};
const LOOKING = { windows, snapshot, elements, capture, find, wait };
const COMMANDS = new Map(
  Object.entries({
    demo,
    ...LOOKING,
    ...ACTING,
    headless,
    mcp,
    record,
    edit,
    regions,
    check,
    trace,
    bench,
    doctor,
    release,
    'forget-consent': forget,
    'install-gnome-extension': installGnomeExtension,
    'remove-gnome-extension': removeGnomeExtension,
  }),
);

const EXIT = { failed: 1, usage: 2 };
const USAGE_CODES: readonly ErrorCode[] = ['INVALID_ARGUMENT', 'BAD_FILE', 'PLUGIN_INVALID'];

const text = (lines: string[]): Report => ({ lines, data: { text: lines.join('\n') } });

function overview(): Report {
  return text([
    'Usage: mousewright COMMAND [flags]',
    '',
    ...table(
      [...COMMANDS].map(([name, { summary }]) => [name, summary]),
      '  ',
    ),
    '',
    '"mousewright COMMAND --help" shows its flags, and --version the version.',
    'Exit codes: 0 done, 1 the action failed, 2 bad usage, file or plugin.',
  ]);
}

function helpOf(name: string, { summary, operand, command, flags }: Subcommand): Report {
  const rows = Object.entries({ ...flags, ...COMMON_FLAGS }).map(([flag, { value = '', help }]) => [
    `--${flag} ${value}`,
    help,
  ]);
  const usage = `Usage: mousewright ${name}${operand ? ` ${operand}` : ''} [flags]${command ? ` ${command === 'required' ? '-- COMMAND…' : '[-- COMMAND…]'}` : ''}`;
  return text([usage, '', `${summary}.`, '', ...table(rows, '  ')]);
}

async function main([name, ...argv]: string[]): Promise<Report> {
  if (name === '--help' || name === '-h' || name === 'help') return overview();
  if (name === '--version') return text([readVersion()]);
  if (name === undefined || name.startsWith('-'))
    throw usageError('The command comes first. "mousewright --help" lists them.');
  const command = COMMANDS.get(name);
  if (!command)
    throw usageError(`There is no command ${show(name)}. Did you mean ${nearestNames(name, COMMANDS.keys(), 1)[0]}?`);
  const args = parseCommandLine(name, command, argv);
  return args.has('help') ? helpOf(name, command) : command.run(args);
}

const argv = process.argv.slice(2);
const json = argv.slice(0, argv.includes('--') ? argv.indexOf('--') : undefined).includes('--json');

// A reader such as `head` may stop before we do.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  const { lines, data, failed, exitCode } = await main(argv);
  if (json) printJson(data);
  else if (lines.length > 0) print(lines);
  process.exitCode = exitCode ?? (failed ? EXIT.failed : 0);
} catch (error) {
  const { code, message, pressed } = toMousewrightError(error);
  if (json) printJson({ error: { code, message, pressed } });
  else printError(`${code}: ${message}`.split('\n'));
  process.exitCode = USAGE_CODES.includes(code) ? EXIT.usage : EXIT.failed;
}
