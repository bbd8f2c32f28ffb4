import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(t, 'jEdit changes a text through a submenu, and saves it', {}, async (t, { host, launch, pathOf, saved }) => {
  const app = await launch('jedit', ['-noserver', `-settings=${pathOf('jedit')}`]);
  const help = await app.waitForWindow({ title: 'jEdit Help' }, { timeoutMs: 60_000 });
  await host.windows.close(help.hwnd);
  const { hwnd } = await app.waitForWindow({ title: 'Untitled' });
  await host.keyboard.type('swing', { window: hwnd });
  await app.chooseMenuItem(['Edit', 'Select All']);
  await app.chooseMenuItem(['Edit', 'Text', 'To Upper Case']);
  await app.chooseMenuItem(['File', 'Save As']);
  await app.chooseFile(pathOf('note.txt'));
  t.equal(String(await saved('note.txt')).trim(), 'SWING');
});
