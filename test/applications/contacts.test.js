import fs from 'node:fs';
import path from 'node:path';
import { launchHeadless } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';

const ADDRESS_BOOK = '.local/share/evolution/addressbook/system/contacts.db';

// The address book is a service of the session bus, so only a desktop of its own gives it an empty home.
t.test('GNOME Contacts takes an address in its e-mail row', async (t) => {
  const app = await launchHeadless('gnome-contacts', { env: { GSK_RENDERER: 'cairo' }, defaultTimeoutMs: 20_000 });
  t.teardown(() => app.close());
  await app.locate({ role: 'listitem', name: 'Local Address Book' }).click();
  await app.locate({ role: 'button', name: 'Done' }).click();
  await app.locate({ name: 'Select a Contact' }).waitFor();
  await app.host.keyboard.press('Ctrl+N', { window: app.hwnd });
  await app.locate({ role: 'textbox', name: 'Add email' }).fill('ada@example.org');
  await app.locate({ role: 'button', name: 'Add' }).click();

  const file = path.join(app.home, ADDRESS_BOOK);
  const readCard = () => fs.existsSync(file) && /EMAIL[^:]*:(\S+)/.exec(fs.readFileSync(file, 'latin1'));
  const [, address] = await until('the card', readCard);
  t.equal(address, 'ada@example.org');
});
