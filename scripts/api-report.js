// Prints the public surface: each entry point's exports, every type that they reach, and the CLI's flags.
// With --write it updates docs/api-report.txt, which a test compares.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).filter(([, target]) => target.types);
const program = ts.createProgram(
  entries.map(([, { types }]) => types),
  { module: ts.ModuleKind.NodeNext, types: ['node'] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const declarations = new Set();

const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = (node) => !path.relative('dist', node.getSourceFile().fileName).startsWith('..');

function reach(symbol) {
  for (const found of resolve(symbol).declarations ?? []) {
    const node = ts.isVariableDeclaration(found) ? found.parent.parent : found;
    if (!isOurs(node) || !node.parent || !ts.isSourceFile(node.parent) || declarations.has(node)) continue;
    declarations.add(node);
    const visit = (child) => {
      const named = ts.isIdentifier(child) && checker.getSymbolAtLocation(child);
      if (named) reach(named);
      ts.forEachChild(child, visit);
    };
    visit(node);
  }
}

const sections = entries.map(([name, { types }]) => {
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
  symbols.forEach(reach);
  const names = symbols.map((symbol) => `${resolve(symbol).flags & ts.SymbolFlags.Value ? '' : 'type '}${symbol.name}`);
  return `# ${manifest.name}${name.slice(1)}\n\n${names.sort().join('\n')}`;
});

const texts = [...declarations].map((node) =>
  printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^(export )?(declare )?/, ''),
);
sections.push(`# Declarations\n\n${texts.sort().join('\n')}`);

const help = (...args) =>
  execFileSync(process.execPath, [manifest.bin.mousewright, ...args, '--help'], { encoding: 'utf8' });
const commands = [...help().matchAll(/^ {2}([\w-]+)/gm)].map(([, name]) => {
  const text = help(name);
  const flags = [...text.matchAll(/^ {2}(--\S+(?: \S+)?)/gm)].map(([, flag]) => `[${flag}]`);
  return [/Usage: (.*) \[flags\]/.exec(text)[1], ...flags].join(' ');
});
sections.push(`# Commands\n\n${commands.join('\n')}`);

const report = `${sections.join('\n\n')}\n`;
if (process.argv.includes('--write')) fs.writeFileSync('docs/api-report.txt', report);
else process.stdout.write(report);
