// Debian 12's mingw has none of UI Automation's interfaces, so this runs in Debian 13.
import fs from 'node:fs';
import t from 'tap';
import * as constants from '../../dist/src/desktop/win32/uia/constants.js';

const header = ['uiautomationclient.h', 'uiautomationcore.h', 'uiautomationcoreapi.h', 'winerror.h']
  .map((name) => fs.readFileSync(`/usr/share/mingw-w64/include/${name}`, 'latin1'))
  .join('\n');
const numberOf = (name) =>
  Number(new RegExp(`\\b${name}\\b[ =(]+(?:_HRESULT_TYPEDEF_\\()?(0x[\\da-fA-F]+|\\d+)`).exec(header)?.[1]);

for (const [name, guid] of Object.entries(constants.GUIDS)) {
  const digits = new RegExp(`DEFINE_GUID\\(${name},(.*)\\)`).exec(header)[1].replace(/0x|[, ]/g, '');
  t.equal(guid.replaceAll('-', ''), digits, name);
}

const letterOf = (parameter) =>
  /\*|REFIID/.test(parameter)
    ? 'p'
    : ({ POINT: 'P', VARIANT: 'V', UIA_HWND: 'h', DWORD: 'u' }[parameter.trim().split(' ')[0]] ?? 'i');

for (const [name, methods] of Object.entries(constants.METHODS)) {
  const table = new RegExp(`typedef struct ${name}Vtbl {([^}]*)}`).exec(header)[1];
  const declared = [...table.matchAll(/STDMETHODCALLTYPE \*(\w+)\)\(([^)]*)\)/g)];
  for (const [method, own] of Object.entries(methods)) {
    const slot = declared.findIndex(([, each]) => each === method);
    t.strictSame(own, [slot, declared[slot][2].split(',').slice(1).map(letterOf).join('')], `${name}::${method}`);
  }
}

const { Subtree, ...scopes } = constants.TREE_SCOPE;
t.equal(
  Subtree,
  ['Element', 'Children', 'Descendants'].reduce((bits, name) => bits | numberOf(`TreeScope_${name}`), 0),
);
// These headers lack the levels of headings, which are from Microsoft's page "Heading Level Identifiers".
for (const [numbers, pattern] of [
  [scopes, 'TreeScope_%'],
  [constants.PROPERTY, 'UIA_%PropertyId'],
  [constants.CONTROL_TYPE, 'UIA_%ControlTypeId'],
  [constants.PATTERN, 'UIA_%PatternId'],
  [constants.TOGGLE_STATE, 'ToggleState_%'],
  [constants.EXPAND_COLLAPSE_STATE, 'ExpandCollapseState_%'],
  [constants.HRESULT, '%'],
])
  for (const [name, number] of Object.entries(numbers)) t.equal(number, numberOf(pattern.replace('%', name)), name);
