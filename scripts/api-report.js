// Prints the public surface: each entry point's exports, every type that they reach, and the CLI's flags.
// With --write it updates docs/api-report.txt, which a test compares.
import { execFileSync } from 'node:child_process';
import { declarations, deliver, entryPoints, isValue, manifest, print } from './public-api.js';

const sections = entryPoints.map(({ name, symbols }) => {
  const names = symbols.map((symbol) => `${isValue(symbol) ? '' : 'type '}${symbol.name}`);
  return `# ${name}\n\n${names.sort().join('\n')}`;
});
sections.push(`# Declarations\n\n${[...declarations].map(print).sort().join('\n')}`);

const help = (...args) =>
  execFileSync(process.execPath, [manifest.bin.mousewright, ...args, '--help'], { encoding: 'utf8' });
const commands = [...help().matchAll(/^ {2}([\w-]+)/gm)].map(([, name]) => {
  const text = help(name);
  const flags = [...text.matchAll(/^ {2}(--\S+(?: \S+)?)/gm)].map(([, flag]) => `[${flag}]`);
  return [/Usage: (.*) \[flags\]/.exec(text)[1], ...flags].join(' ');
});
sections.push(`# Commands\n\n${commands.join('\n')}`);

deliver('docs/api-report.txt', `${sections.join('\n\n')}\n`);
