import { pathToFileURL } from 'node:url';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { SHEET, testTask } from '../support/applications.js';

const SAVED =
  /font-weight="bold".*<table:table-cell[^>]*\/>\s*<table:table-cell table:formula="of:=6\*7"[^>]*value="42"/s;
const isWhole = (bytes) => bytes.includes('</office:document>') && bytes.includes('6*7');

testTask(
  t,
  'Calc computes in a bold cell, and saves',
  { 'sheet.fods': SHEET },
  async (t, { host, launch, pathOf, saved }) => {
    const settings = `-env:UserInstallation=${pathToFileURL(pathOf('office'))}`;
    const app = await launch('soffice', [settings, '--norestore', '--nolockcheck', 'sheet.fods'], {
      window: { title: 'Calc' },
    });
    await app.locate({ role: 'button', name: 'Bold' }).check({ timeoutMs: 60_000 });
    await app.locate({ name: 'B2' }).click();
    await host.keyboard.type('=6*7\n', { window: app.hwnd });
    await expect(app.locate({ name: 'B2' })).toHaveText('42');
    await app.chooseMenuItem(['File', 'Save As']);
    await app.chooseFile(pathOf('copy.fods'));
    t.ok(SAVED.test(await saved('copy.fods', isWhole)));
  },
);
