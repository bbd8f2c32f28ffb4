import { pathToFileURL } from 'node:url';
import t from 'tap';
import { testTask } from '../support/applications.js';

const TEXT = `<?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
  xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0" office:mimetype="application/vnd.oasis.opendocument.text">
  <office:body><office:text><text:p>Old</text:p></office:text></office:body></office:document>`;
const isWhole = (bytes) => bytes.includes('</office:document>') && bytes.includes('Yours');
const SLOW = { timeoutMs: 60_000 };

testTask(t, 'Writer takes a text and choices', { 'text.fodt': TEXT }, async (t, { host, launch, pathOf, saved }) => {
  const settings = `-env:UserInstallation=${pathToFileURL(pathOf('office'))}`;
  const app = await launch('soffice', [settings, '--norestore', '--nolockcheck', 'text.fodt'], {
    window: { title: 'Writer' },
  });
  await app.locate({ role: 'textbox', name: /Document$/ }).fill('Hi\nYours', SLOW);
  await app.locate({ role: 'combobox', name: 'Font Size' }).selectOption('18 pt', SLOW);

  await host.keyboard.press('Alt+Shift+P', { window: app.hwnd });
  const { hwnd } = await host.windows.waitFor({ title: 'Page Style' }, SLOW);
  await host.locate(hwnd, { role: 'tab', name: 'Page' }).click(SLOW);
  await host.locate(hwnd, { role: 'combobox', name: 'Page layout:' }).selectOption('Mirrored', SLOW);
  await host.locate(hwnd, { role: 'button', name: 'OK' }).click(SLOW);
  for (const name of ['File', 'Save']) await app.locate({ role: 'menuitem', name }).click(SLOW);

  const xml = String(await saved('text.fodt', isWhole));
  const paragraphs = [...xml.matchAll(/<text:p[ >].*?<\/text:p>/g)].map(([each]) => each.replace(/<.*?>/g, ''));
  t.strictSame(paragraphs, ['Hi', 'Yours']);
  t.match(xml, /style:page-usage="mirrored"/);
  t.match(xml, /fo:font-size="18pt"/);
});
