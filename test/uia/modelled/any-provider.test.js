// What any provider can do: leave out a RuntimeId, repeat one, or be slow.
import t from 'tap';
import { button, rowBox } from '../model/controls.js';
import { node, start } from '../model/program.js';

const PLAIN = { id: 'Win32', tellPlace: (whole) => ({ BoundingRectangle: whole }) };

/** Two groups, each with a label and the same two buttons. `told` goes into every one of them. */
const twoGroups = (told) => (program) => {
  const group = (name, x) => {
    const buttons = ['Edit', 'Delete'].map((label, i) =>
      node('Button', label, rowBox([x, 30, 80], i), button(program, `${label} ${name}`), told),
    );
    return node('Group', name, [x, 10, 100, 80], told, {
      children: [node('Text', 'Actions', [x, 10, 80, 20], told), ...buttons],
    });
  };
  return node('Window', 'Addresses', [0, 0, 400, 300], { children: [group('Billing', 10), group('Shipping', 150)] });
};

for (const [title, RuntimeId] of [
  ['no RuntimeId', undefined],
  ['one RuntimeId for all', [7, 7]],
])
  t.test(`elements with ${title} are counted and clicked, and still covered`, async (t) => {
    const { locate, log, program } = await start(t, PLAIN, twoGroups({ RuntimeId }));
    t.equal(await locate({ role: 'button' }).count(), 4);
    const remove = locate({ name: 'Shipping' }).locate({ role: 'button', name: 'Delete' });
    await remove.click({ timeoutMs: 500 });
    await locate({ name: 'Edit', nth: 0 }).click({ timeoutMs: 500 });
    // A twin in another group lies exactly over the button.
    const twin = node('Button', 'Delete', rowBox([150, 30, 80], 1), button(program, 'twin'), { RuntimeId });
    program.main.children.push(node('Group', 'Sheet', twin.box, { RuntimeId, children: [twin] }));
    await t.rejects(remove.click({ timeoutMs: 100 }), { code: 'TARGET_COVERED' });
    t.strictSame(log, ['Delete Shipping', 'Edit Billing']);
  });

t.test('a refusal has its advice, though the time is enough for only one reading', async (t) => {
  const { locate, program, desktop } = await start(t, PLAIN, twoGroups({}));
  program.elementMs = 70;
  const startMs = desktop.now;
  await t.rejects(locate({ name: 'Edit' }).click({ timeoutMs: 1500 }), { code: 'AMBIGUOUS', message: /Billing/ });
  t.ok(desktop.now - startMs < 2500);
});
