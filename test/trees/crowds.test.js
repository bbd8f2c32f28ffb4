// Very many siblings, very deep nesting, widgets that are set on cells, and a combo box with no choice.
import t from 'tap';
import { ancestorsOf } from '../../dist/src/desktop/ports/index.js';
import { intersect } from '../../dist/src/geometry.js';
import { exactly } from '../support/exactly.js';
import { replay } from './replay.js';

for (const toolkit of ['gtk-3', 'gtk-4.8', 'gtk-4.18', 'qt-5', 'qt-6'])
  t.test(`${toolkit}: a button under one of 210 siblings`, async (t) => {
    const { aim, one, openAreaOf } = replay(toolkit, 'crowd');
    exactly(t, aim(one('B0')), { code: 'TARGET_COVERED', message: /the button 'Lid' would take/ });
    for (const name of ['B209', 'Lid']) t.strictSame(aim(one(name)), openAreaOf(one(name)), name);
  });

for (const recording of [
  ...['gtk-3', 'gtk-4.8', 'gtk-4.18'].map((toolkit) => [toolkit, 'crowd']),
  ...['chromium', 'firefox'].map((toolkit) => [toolkit, 'covers', 'deep']),
])
  t.test(`${recording[0]}: a button that is nested 270 deep`, async (t) => {
    const { aim, one, openAreaOf } = replay(...recording);
    const deep = one('Deep', 'button');
    t.ok(ancestorsOf(deep).length > 270);
    t.strictSame(aim(deep), openAreaOf(deep));
  });

for (const toolkit of ['qt-5', 'qt-6'])
  t.test(`${toolkit}: widgets that are set on cells and items`, async (t) => {
    const { aim, one, trueRects } = replay(toolkit, 'crowd');
    exactly(t, aim(one('Under a button')), { code: 'TARGET_COVERED', message: /the button 'Erase'/ });
    exactly(t, aim(one('Under a field')), { code: 'TARGET_COVERED', message: /the textbox 'Remark'/ });
    for (const name of ['Plain', 'Under a label', 'Under a hidden button', 'Free'])
      t.strictSame(aim(one(name)), one(name).bounds, name);
    const rectOf = (name) => trueRects.find((each) => each.name === name).rect;
    for (const area of [aim(one('Beside a button')), aim(one(/Plain/, 'row'))])
      t.strictSame(
        [area.code, ...['Small', 'Erase'].map((name) => intersect(area, rectOf(name)))],
        [undefined, null, null],
      );
  });

t.test('gtk-3: a combo box with nothing chosen holds the empty text', async (t) => {
  t.equal(replay('gtk-3', 'crowd').read('Size').value, '');
});
