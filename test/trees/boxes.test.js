// The boxes that the product reads, against the rects that the programs themselves know.
import t from 'tap';
import { areaOf, contains, grow, intersect, subtract, topLeft } from '../../dist/src/geometry.js';
import { loadRecording, replay } from './replay.js';
import { SCENES } from './scenes.js';

/** A page's rects are fractions of pixels, which each side rounds. */
const ROUNDING_PX = 1;
/** GTK 4.18 leaves the padding of a tab out of the place of a button in it, and the product finds all but this much. */
const IN_TAB_PX = 5;
const CHECKED_ROLES = ['button', 'cell', 'checkbox', 'link', 'menuitem', 'option', 'radio', 'slider', 'tab', 'textbox'];

const liesIn = (inner, outer) => subtract(inner, grow(outer, ROUNDING_PX)).length === 0;

for (const [toolkit, scenes] of Object.entries(SCENES).filter(
  ([toolkit]) => !['libreoffice', 'applications'].includes(toolkit),
))
  t.test(`${toolkit}: each control in view lies within its true rect`, async (t) => {
    const [compared, wrong] = [[], []];
    for (const program of Object.keys(scenes))
      for (const moment of Object.keys(loadRecording(toolkit, program))) {
        const { inView, trueRects } = replay(toolkit, program, moment);
        for (const { name, role, bounds, parent } of inView()) {
          const rects = trueRects.filter((each) => each.name === name).map(({ rect }) => rect);
          // Only Qt tells the true rects of cells. Elsewhere a rect of that name is that of the cell's content.
          const isHolder = role === 'cell' && !toolkit.startsWith('qt');
          if (rects.length === 0 || isHolder || !CHECKED_ROLES.includes(role)) continue;
          const sure = toolkit === 'gtk-4.18' && name === 'x' ? grow(bounds, -IN_TAB_PX) : bounds;
          const rect = rects.find((each) => liesIn(sure, each));
          if (rect) compared.push(areaOf(intersect(bounds, rect)) / areaOf(rect));
          else wrong.push({ program, moment, name, role, parent: parent.role, bounds, rects });
        }
      }
    t.strictSame(wrong, []);
    t.ok(compared.length >= 10, `${compared.length} controls are compared`);
    const median = compared.sort((a, b) => a - b)[compared.length >> 1];
    t.ok(median > (toolkit.startsWith('gtk-4') ? 0.3 : 0.9), `a box takes up ${median.toFixed(2)} of its rect`);
  });

t.test('libreoffice: a cell holds the pixel at which a click selects it, before the pointer has moved', async (t) => {
  const { one, trueRects } = replay('libreoffice', 'calc');
  t.equal(trueRects.length, 2);
  for (const { name, rect } of trueRects) t.ok(contains(one(name, 'cell').bounds, topLeft(rect)), name);
});
