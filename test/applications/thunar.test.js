import t from 'tap';
import { NUMBERED_FILES, testTask } from '../support/applications.js';

testTask(
  t,
  'Thunar renames a far file, and drags one into a folder',
  { ...NUMBERED_FILES, 'files/box/keep': '' },
  async (t, { launch, pathOf, saved }) => {
    const app = await launch('thunar', [pathOf('files')]);
    await app.chooseMenuItem(['View', /List View/]);
    const file = (name) => app.locate({ role: 'cell', name });
    await file('n101.txt').dragTo(file('box'));
    t.equal(String(await saved('files/box/n101.txt')), 'Number 101');
    await file('n170.txt').press('F2');
    await app.locate({ role: 'dialog' }).locate({ role: 'textbox' }).fill('far.txt');
    await app.locate({ role: 'button', name: 'Rename' }).click();
    t.equal(String(await saved('files/far.txt')), 'Number 170');
  },
);
