// An ESLint rule. eslint-plugin-import's own `no-cycle` passes over type imports.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const resolve = (file, specifier) => path.resolve(path.dirname(file), specifier).replace(/\.js$/, '.ts');

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const source = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
    const specifiers = ts.preProcessFile(source).importedFiles.map(({ fileName }) => fileName);
    importsByFile.set(
      file,
      specifiers.filter((specifier) => specifier.startsWith('.')).map((specifier) => resolve(file, specifier)),
    );
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another, or undefined. */
function findChain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains)
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  return chains.get(to);
}

export const noImportCycles = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check({ source }) {
      const chain =
        source?.value?.startsWith('.') && findChain(resolve(context.filename, source.value), context.filename);
      const names = chain && chain.map((file) => path.relative(context.cwd, file));
      if (names) context.report({ node: source, message: `This import is part of a cycle: ${names.join(' → ')}.` });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
