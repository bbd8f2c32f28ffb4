// GTK's own galleries, in which controls lie close together and in every state.
import { openHost } from 'mousewright';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { exactly } from '../support/exactly.js';
import { tempFolder } from '../support/programs.js';

const SOON = { timeoutMs: 500 };

async function open(t, version) {
  if (!process.env.MOUSEWRIGHT_TEST_MANAGER) throw new Error('Only the test runner has a display for this.');
  const host = await openHost({ seed: t.name });
  t.teardown(() => host.close());
  return host.launch(`gtk${version}-widget-factory`, { env: { HOME: tempFolder(t), GSK_RENDERER: 'cairo' } });
}

t.test('GTK 3: a partly checked box, and a check box in a table', async (t) => {
  const { locate } = await open(t, 3);
  const partly = locate({ name: 'checkbutton', nth: 2 });
  exactly(t, await partly.state(), { mixed: true });
  await t.rejects(expect(partly).not.toBeChecked(SOON), { code: 'ERR_ASSERTION', message: /partly checked/ });
  await t.rejects(partly.uncheck(SOON), { code: 'NO_EFFECT', message: /still partly checked/ });

  const row = locate({ role: 'row', name: 'Otto' });
  t.equal((await row.locate({ role: 'cell', nth: 0 }).state()).checked, false);
  await t.rejects(row.check(SOON), { code: 'UNSUPPORTED', pressed: false });
});

t.test("GTK 4: a click on a row leaves the row's slider alone", async (t) => {
  const { locate } = await open(t, 4);
  await locate({ role: 'tab', name: 'Page 2', nth: 0 }).click();
  const row = locate({ role: 'listitem', name: 'Row 2' });
  await row.waitUntilStill();
  await row.click();
  exactly(t, await row.locate({ role: 'slider' }).state(), { value: '50', focused: false });
});
