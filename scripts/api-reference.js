// Prints the API reference, from the types and their comments. With --write it updates docs/api.md, which a test compares.
import ts from 'typescript';
import { declarations, deliver, entryPoints, isValue, print, resolve } from './public-api.js';

/** These come first, since most programs need little else. */
const CHIEF = ['openHost', 'HostOptions', 'Host', 'App', 'Locator', 'LocatorQuery', 'expect', 'Assertions'];

const nameOf = (node) => (ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node).name?.text;
const byName = new Map();
for (const node of [...declarations].filter(nameOf))
  byName.set(nameOf(node), [...(byName.get(nameOf(node)) ?? []), node]);

/** Names that differ only in case would share a heading's own anchor. */
const anchorOf = (name) => `${/^[a-z]/.test(name) ? 'value' : 'type'}-${name.toLowerCase()}`;
const link = (name, target = name) => (byName.has(target) ? `[\`${name}\`](#${anchorOf(target)})` : `\`${name}\``);
const oneLine = (text) => text.replace(/\s+/g, ' ').trim();
const commentOf = (node) => oneLine(ts.getTextOfJSDocComment(node.jsDoc?.at(-1)?.comment) ?? '');
const isPrivate = (member) => (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) !== 0;

function describe(node) {
  if (!ts.isInterfaceDeclaration(node) && !ts.isClassDeclaration(node))
    return [commentOf(node), `\`\`\`typescript\n${print(node)}\n\`\`\``];
  const members = node.members
    .filter((member) => !isPrivate(member))
    .map((member) =>
      [`- \`${oneLine(print(member)).replace(/;$/, '').replaceAll('`', "'")}\``, commentOf(member)]
        .filter(Boolean)
        .join('<br>'),
    );
  const heritage = node.heritageClauses?.map((clause) => oneLine(print(clause))).join(' ');
  return [commentOf(node), heritage && `It \`${heritage}\`.`, members.join('\n')];
}

function sectionOf(name) {
  const nodes = byName.get(name);
  const words = new Set(nodes.flatMap((node) => print(node).match(/\b[A-Z]\w+/g) ?? []));
  const others = [...words].filter((word) => word !== name && byName.has(word));
  const see = others.length > 0 && `See ${others.map((other) => link(other)).join(', ')}.`;
  return [`### <a id="${anchorOf(name)}"></a>${name}`, ...nodes.flatMap(describe), see].filter(Boolean).join('\n\n');
}

const imports = entryPoints.map(({ name, symbols }) => {
  const values = symbols.filter(isValue).sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return `| \`${name}\` | ${values.map((symbol) => link(symbol.name, resolve(symbol).name)).join(', ')} |`;
});
const others = [...byName.keys()].filter((name) => !CHIEF.includes(name)).sort((a, b) => a.localeCompare(b, 'en'));
const parts = [
  '# API reference',
  '`npm run api` generates this page from the types and their comments.',
  ['| import from | functions, classes and constants |', '| --- | --- |', ...imports].join('\n'),
  '## Hosts, locators and assertions',
  ...CHIEF.map(sectionOf),
  '## The rest, by name',
  ...others.map(sectionOf),
];
deliver('docs/api.md', `${parts.join('\n\n')}\n`);
