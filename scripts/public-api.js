// The public surface, from the built declarations.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

export const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).filter(([, target]) => target.types);
const program = ts.createProgram(
  entries.map(([, { types }]) => types),
  { module: ts.ModuleKind.NodeNext, types: ['node'] },
);
export const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
/** The top-level declarations that the entry points reach. */
export const declarations = new Set();

export const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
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

export const entryPoints = entries.map(([name, { types }]) => ({
  name: manifest.name + name.slice(1),
  symbols: checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types))),
}));
for (const { symbols } of entryPoints) symbols.forEach(reach);

export const isValue = (symbol) => (resolve(symbol).flags & ts.SymbolFlags.Value) !== 0;

/** A node's code, without its comments. */
export const print = (node) =>
  printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^(export )?(declare )?/, '');

/** Writes `file` with --write, and else prints its text. */
export function deliver(file, text) {
  if (process.argv.includes('--write')) fs.writeFileSync(file, text);
  else process.stdout.write(text);
}
