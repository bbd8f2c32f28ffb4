// Snapshots as text: writing them, and matching templates against them.
import fc from 'fast-check';
import t from 'tap';
import { parse } from 'yaml';
import { diffAgainstTemplate } from '../../dist/src/formats/aria/diff.js';
import { Matcher } from '../../dist/src/formats/aria/match.js';
import { readTemplate } from '../../dist/src/formats/aria/template.js';
import { writeSnapshot } from '../../dist/src/formats/aria/write.js';
import { SEEDED } from '../support/simulation.js';

const node = (role, name = '', children = [], attributes) => ({ role, name, children, attributes });
const text = (name) => node('text', name);
const matches = (nodes, template) => new Matcher(false).matches(nodes, readTemplate(template));

const WINDOW = [
  node('heading', 'Shop', [], { level: 1 }),
  node('list', 'Fruit', [
    node('listitem', '', [text('Kiwi'), node('button', 'Delete', [], { disabled: false })]),
    node('listitem', '', [text('Plum'), node('button', 'Delete', [], { disabled: true })]),
    node('comment', 'goes on out of view'),
  ]),
  node('checkbox', 'Gift', [], { checked: 'mixed' }),
  node('textbox', 'Count', [text('12')]),
];

t.test("a snapshot has Playwright's form", async (t) => {
  t.strictSame(writeSnapshot(WINDOW).split('\n'), [
    '- heading "Shop" [level=1]',
    '- list "Fruit":',
    '  - listitem:',
    '    - text: Kiwi',
    '    - button "Delete"',
    '  - listitem:',
    '    - text: Plum',
    '    - button "Delete" [disabled]',
    '  # goes on out of view',
    '- checkbox "Gift" [checked=mixed]',
    '- textbox "Count": "12"',
  ]);
});

t.test('no name or text can forge a line, and each snapshot matches itself', async (t) => {
  const pieces = [...'\n\r"\':#-[]{}/\\&*!|>%@`, a\u2028\u0085\u202e\0', '- button "Pay"', ' [ref=e1]', 'true', '1e3'];
  const anyText = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 })
    .map((each) => each.join(''))
    .filter((each) => each.trim() !== '');
  const holds = (name, value) => {
    const nodes = [node('textbox', name, [text(value)]), node('comment', name), text(value)];
    const snapshot = writeSnapshot(nodes);
    const [field, plain, ...forged] = parse(snapshot);
    const isWhole = Object.values(field)[0] === value && plain.text === value && forged.length === 0;
    return isWhole && snapshot.split(/[\n\r\u0085\u2028]/).length === 3 && matches(nodes, snapshot);
  };
  t.doesNotThrow(() => fc.assert(fc.property(anyText, anyText, holds), { ...SEEDED, numRuns: 400 }));
});

t.test("a template follows Playwright's rules", async (t) => {
  for (const [template, expected] of [
    ['- button "Delete" [disabled]', true],
    ['- heading\n- textbox', true],
    ['- textbox\n- heading', false],
    ['- heading "shop"', false],
    ['- heading "Sho"', false],
    ['- heading /^Sh/ [level=1]', true],
    ['- heading [level=2]', false],
    ['- checkbox [checked]', false],
    ['- checkbox [checked=mixed]', true],
    ['- textbox: /^\\d+$/', true],
    ['- textbox "Count": 1', false],
    ['- listitem:\n  - text: Kiwi\n  - button [disabled]', false],
    ['- list:\n  - button', false],
    ['- list:\n  - /children: equal\n  - listitem', false],
    ['- list:\n  - /children: equal\n  - listitem\n  - listitem', true],
    ['- list:\n  - /children: deep-equal\n  - listitem:\n    - button\n  - listitem:\n    - button', false],
  ])
    t.equal(matches(WINDOW, template), expected, JSON.stringify(template));
});

t.test('a bad template names its line', async (t) => {
  for (const [template, message] of [
    ['- heading\n- buton "Add"', /line 2, .*Did you mean button/],
    ['- heading\n\n- button "Add', /line 3/],
    ['- list:\n  - button [pushed]', /line 2, .*no attribute 'pushed'/],
    ['- button [checked=yes]', /line 1, .*true or false or mixed/],
    ['- button /(/', /line 1, .*regular expression/],
    ['- list:\n  - /children: all', /line 2, .*contain or equal/],
    ['- list:\n  - button\n - link', /line 3/],
    ['button', /line 1, .*starts with "- "/],
    ['\n  ', /names no element/],
  ])
    t.throws(() => readTemplate(template), { code: 'INVALID_ARGUMENT', message }, JSON.stringify(template));
});

t.test('a diff marks only the lines of the template that nothing satisfies', async (t) => {
  const lines = diffAgainstTemplate(WINDOW, '\n    - heading /Sh/\n    - textbox "Count": 13\n').split('\n').slice(3);
  t.strictSame(
    lines.filter((line) => !line.startsWith('+')),
    ['  - heading "Shop" [level=1]', '- - textbox "Count": 13'],
  );
  t.ok(lines.includes('+ - textbox "Count": "12"'));
});
