import { openHost } from 'mousewright';
import t from 'tap';

t.test("32-bit Node refuses a 64-bit program's tree, and reads the list beside it", async (t) => {
  const host = await openHost();
  t.teardown(() => host.close());
  // Windows sends a 32-bit process to the 32-bit regedit, unless a 64-bit one starts it.
  const app = await host.launch('C:\\windows\\sysnative\\cmd.exe', { args: ['/c', 'start', '/wait', 'regedit.exe'] });
  await t.rejects(app.locate({ role: 'treeitem' }).count(), { code: 'UNSUPPORTED', message: /64-bit Node/ });
  t.equal(await app.locate({ role: 'columnheader', name: 'Data' }).count(), 1);
});
