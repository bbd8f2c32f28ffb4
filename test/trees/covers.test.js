// What would take a press in an element's place, and where a click aims instead.
import t from 'tap';
import { isRefusal } from '../../dist/src/errors.js';
import { intersect, widthOf } from '../../dist/src/geometry.js';
import { exactly } from '../support/exactly.js';
import { replay } from './replay.js';

function open(t, ...recording) {
  const view = replay(...recording);
  function area(name, role) {
    const rect = view.aim(view.one(name, role));
    if (isRefusal(rect)) throw rect;
    return rect;
  }
  const trueRectsOf = (name) => view.trueRects.filter((each) => each.name === name).map(({ rect }) => rect);
  return {
    ...view,
    area,
    assertCovered: (name, message) => exactly(t, view.aim(view.one(name)), { code: 'TARGET_COVERED', message }),
    assertClear: (name) => t.strictSame(area(name), view.openAreaOf(view.one(name)), `all of ${name} can be pressed`),
    assertAvoids(name, other) {
      const touches = trueRectsOf(other).map((rect) => intersect(area(name), rect) !== null);
      t.strictSame(new Set(touches), new Set([false]), `a click on ${name} keeps off ${other}`);
    },
  };
}

for (const toolkit of ['gtk-3', 'gtk-4.8', 'gtk-4.18']) {
  t.test(`${toolkit}: overlays, an expander and a spin button`, async (t) => {
    const { assertCovered, assertClear, assertAvoids, area, one, aim } = open(t, toolkit, 'widgets');
    assertCovered('Whole', /the button 'Blanket' would take/);
    t.strictSame(aim(one('Whole'), { force: true }), one('Whole').bounds);
    for (const name of ['Back', 'Blanket', 'Beneath']) assertClear(name);
    assertAvoids('Half', 'Lid');
    for (const inner of ['Wipe', 'Burn']) assertAvoids('Details', inner);
    t.ok(widthOf(area('Count')) < widthOf(one('Count').bounds) / 2, 'a click keeps off the arrows');
  });

  t.test(`${toolkit}: the close button of a tab`, async (t) => {
    const { aim, inView, trueRects } = replay(toolkit, 'parts');
    const buttons = trueRects.filter(({ name }) => name === 'x');
    const touches = (tab) => buttons.some(({ rect }) => intersect(aim(tab), rect));
    t.strictSame([buttons.length, ...inView(undefined, 'tab').map(touches)], [2, false, false]);
  });
}

t.test('gtk-3: an open popover takes every press', async (t) => {
  const { assertCovered, assertClear } = open(t, 'gtk-3', 'widgets', 'popover');
  assertCovered('Beneath', /popover/);
  assertClear('Inside');
});

t.test('gtk-4.8: a button that has faded out', async (t) => {
  open(t, 'gtk-4.8', 'parts').assertCovered('Faded', /would take/);
});

t.test('gtk-2: buttons side by side cover nothing', async (t) => {
  const { assertClear } = open(t, 'gtk-2', 'form');
  for (const name of ['Gift', 'Line 0']) assertClear(name);
});

for (const toolkit of ['qt-5', 'qt-6']) {
  t.test(`${toolkit}: sub-windows, headers, arrows and icons`, async (t) => {
    const [before, after] = ['start', 'moved'].map((moment) => open(t, toolkit, 'widgets', moment));
    before.assertCovered('Save', /'Front' would take/);
    after.assertAvoids('Save', 'Erase all');
    t.ok(after.area('Row 0').top > after.one('Heading 1').bounds.bottom, 'a cell is cut off at its header');
    t.ok(widthOf(before.area('Count')) < widthOf(before.one('Count').bounds) / 2, 'a click keeps off the arrows');
    const [{ top }, icon] = [before.one('Icon').bounds, before.area('Icon')];
    t.ok(icon.top - top >= 40 && icon.bottom - top < 54, 'an item is pressed where its view finds it');
  });

  t.test(`${toolkit}: the close button of a tab, and the box of a group`, async (t) => {
    const { area, one } = open(t, toolkit, 'parts');
    t.ok(area('b.txt').right < one('b.txt').bounds.right - 30);
    t.ok(widthOf(area('Extras', 'checkbox')) <= 10);
  });
}

for (const toolkit of ['chromium', 'firefox']) {
  t.test(`${toolkit}: a fixed header, a watermark, a wrapped link and a button in a row`, async (t) => {
    const { assertCovered, assertClear, assertAvoids, area, one } = open(t, toolkit, 'covers');
    assertCovered('Under the header', /would take/);
    for (const name of ['Watermarked', 'Agree']) assertClear(name);
    t.ok(area('Half under').top - one('Half under').bounds.top >= 45);
    t.ok(widthOf(area('a link')) <= 5, 'only a proven point of the link is aimed at');
    assertAvoids('Row', 'Erase');
  });

  t.test(`${toolkit}: a modal dialog`, async (t) => {
    const { assertClear, inView, aim } = open(t, toolkit, 'covers', 'modal');
    assertClear('Fine');
    t.strictSame(
      inView('Watermarked', 'button').filter((each) => aim(each).code !== 'TARGET_COVERED'),
      [],
    );
  });
}

t.test("libreoffice: the arrow of a toolbar's button", async (t) => {
  const { area, one, assertClear } = open(t, 'libreoffice', 'calc');
  t.ok(area('Font Color', 'button').right <= one('Font Color', 'button').bounds.right - 15);
  assertClear('B2');
});
