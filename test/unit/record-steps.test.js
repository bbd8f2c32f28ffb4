// The recorder's choice of steps where a person has been too quick for it to read the window.
import { createSimulatedDesktop } from 'mousewright/testing';
import t from 'tap';
import { portsOf } from '../../dist/src/desktop/simulated/index.js';
import { ScriptWriter } from '../../dist/src/tools/record/script.js';
import { Selectors } from '../../dist/src/tools/record/selectors.js';
import { translate } from '../../dist/src/tools/record/translate.js';
import { rect } from '../support/desk.js';

const field = (name, row, value, states) => ({
  key: name,
  parent: null,
  role: 'textbox',
  name,
  value,
  hwnd: 1,
  bounds: rect(0, 20 * row, 99, 20 * row + 19),
  states: { enabled: true, password: false, editable: true, focused: false, ...states },
});
const reading = (begunMs, ...elements) => ({ begunMs, elements });
const gesture = (endMs, input, more) => ({ endMs, inMenu: false, targets: [], dialog: null, ...input, ...more });
const text = (endMs, text, more) => gesture(endMs, { type: 'text', text }, more);
const keys = (endMs, keys, more) => gesture(endMs, { type: 'keys', keys }, more);
const pin = (focused) => field('PIN', 1, undefined, { password: true, focused });
const town = (value, focused = true) => field('Town', 0, value, { focused });

const linesOf = (first, ...gestures) => linesWith({ hasApp: true }, first, gestures);

function linesWith(circumstances, first, gestures) {
  const steps = translate(gestures, first, new Selectors(portsOf(createSimulatedDesktop())), circumstances);
  return new ScriptWriter({ command: ['app'], window: {}, pid: 1 }).write(steps).lines.join('\n');
}

t.match(
  linesOf(reading(0, town('')), text(10, 'Lund'), keys(11, 'Enter')),
  /fill\('Lund'\);\n.*press\('Enter'\)/,
  'into an empty field',
);
t.match(
  linesOf(reading(0, town('old')), text(10, 'Lund'), keys(11, 'Enter')),
  /toBeFocused\(\);\n.*keyboard.type\('Lund'/,
  'into a field whose selection is not known',
);
t.match(
  linesOf(reading(0, town('')), text(10, 'Lund'), keys(20, 'Shift+Home', { latest: reading(21, town('Lund')) })),
  /type\('Lund'.*\n.*Shift\+Home.*\n.*toHaveText\('Lund'\)/,
  'a selection at the end is kept',
);

t.match(
  linesOf(reading(0), text(10, 'secret', { next: reading(11, pin(false)) }), keys(11, 'Enter')),
  /^leftOut\('what may have gone into a password/,
  'a dialog that opened after the last reading',
);

const form = reading(0, town(''), pin(false));
for (const [what, typing] of Object.entries({
  'no reading at all': text(20, 'secret'),
  'a reading from before the Tab key': text(20, 'secret', { latest: reading(5, town(''), pin(false)) }),
  'a focus that has moved on by itself': text(20, 'secret', {
    sawPassword: true,
    latest: reading(21, town(''), pin(false)),
  }),
})) {
  const lines = linesOf(form, keys(10, 'Tab'), typing, keys(30, 'Enter'));
  t.match(lines, /leftOut/, what);
  t.notMatch(lines, /secret|'Town' }\).fill/, what);
}

const click = (endMs, element, seen, more) =>
  gesture(endMs, {
    type: 'click',
    button: 0,
    clicks: 1,
    held: '',
    targets: [
      {
        selector: { kind: 'names', chain: [{ query: { role: element.role, name: element.name } }] },
        element,
        position: { x: 90, y: 5 },
        reading: seen,
      },
    ],
    ...more,
  });

const copies = (value) => ({ ...field('Copies', 0, value), role: 'spinbutton' });
const printing = reading(0, copies('1'));
t.match(
  linesOf(printing, click(10, copies('1'), printing, { isLong: true, latest: reading(11, copies('17')) })),
  /^[^\n]*'Copies' }\).fill\('17'\);$/,
  "a spin button's arrow that was held down",
);

const cut = { ...field('Cut', 1), role: 'button', states: { enabled: true } };
const notes = (value) => field('Notes', 0, value, { multiline: true });
const editor = reading(0, notes('red fish'), cut);
t.match(linesOf(editor, click(10, cut, editor, { isLong: true })), /^leftOut\(.*held down/, 'any other long press');
t.match(
  linesOf(editor, click(10, cut, editor, { latest: reading(11, notes('red'), cut) })),
  /'Cut' }\).click\(\);\n.*toHaveText\('red'\)/,
  'a button that changes a text area',
);
t.match(
  linesOf(editor, keys(10, 'PageDown'), click(20, notes('red fish'), editor)),
  /PageDown.*\n.*waitUntilStill\(\);\n.*click\({ position/,
  'a click in a text area that may still be scrolling',
);

const question = { ...field('Really?', 2), role: 'dialog', states: { enabled: true } };
t.match(
  linesOf(reading(0, cut, question), keys(10, 'Escape', { latest: reading(11, cut) }), keys(20, 'Ctrl+S')),
  /Escape.*\n.*'Really\?' }\)\).not.toBeVisible\(\);\n.*Ctrl\+S/,
  'keys after a dialog has closed',
);

const file = (name, states) => ({ ...field(name, 3), role: 'option', states: { enabled: true, ...states } });
const folder = reading(0, file('one.txt'));
const selected = { latest: reading(11, file('one.txt', { selected: true })) };
t.match(
  linesOf(folder, click(10, file('one.txt'), folder, selected), keys(900, 'Delete', { latest: reading(901, cut) })),
  /click\(\);\n.*wait\(500\).*\n.*'Delete'.*\n.*'one.txt' }\)\).not.toBeVisible/,
  'a shortcut that removes the item that was clicked',
);
t.match(
  linesOf(folder, keys(10, 'Ctrl+V', { latest: reading(11, file('12:30'), file('one.txt'), file('two.txt')) })),
  /Ctrl\+V.*\n.*'two.txt' }\)\).toBeVisible/,
  'a shortcut that adds an item',
);

const wrap = {
  ...field('Wrap', 4),
  role: 'menuitem',
  states: { enabled: true, checked: false },
  traits: { toggles: true },
};
const menu = reading(0, wrap);
t.match(
  linesOf(menu, click(10, wrap, menu, { latest: reading(11, cut) })),
  /^.*'Wrap' }\)\).not.toBeChecked\(\);\n.*'Wrap' }\).click\(\);$/,
  "a menu's check item",
);

const sum = (value) => field('Sum', 0, value, { multiline: true, focused: true });
t.match(
  linesOf(
    reading(0, sum('1+2')),
    text(10, '7', { latest: reading(11, sum('17+2')) }),
    keys(20, 'Enter', { latest: reading(21, sum('')) }),
  ),
  /type\('7'.*\n.*toHaveText\('17\+2'\);\n(.*\n)?.*'Enter'/,
  'text that Enter takes away',
);

const frame = { ...field('Form', 0), role: 'generic', states: { enabled: true } };
const label = (name) => ({ ...frame, key: 'label', parent: frame, name, bounds: rect(0, 80, 99, 99) });
function endingOf(before, after, more) {
  const [first, latest] = [reading(0, cut, ...before), reading(11, cut, ...after)];
  return linesWith({ isOver: true, ...more }, first, [keys(10, 'F5', { latest, next: latest })])
    .split('\n')
    .at(-1);
}
t.match(endingOf([{ ...question, hwnd: 2 }], []), /'Really\?' }\)\).not.toBeVisible/, 'the last step closes a dialog');
t.match(endingOf([town('a', false)], [town('b', false)]), /'Town' }\)\).toHaveText\('b'\)/, 'or changes a field');
t.match(endingOf([label('Ready')], [label('Sent')]), /'Sent' }\)\).toBeVisible/, 'or a label');
t.match(endingOf([label('Ready')], [label('Took 31 ms')]), /'F5'/, 'a number may differ in a replay');
t.match(endingOf([], [], { hasClosedWindow: true }), /'Cut' }\)\).not.toBeVisible/, 'the last step closes the window');
