import { pathToFileURL } from 'node:url';
import t from 'tap';
import { testTask } from '../support/applications.js';

const slide = (letter) =>
  `<draw:page><draw:frame svg:width="9cm" svg:height="3cm"><draw:text-box><text:p>Topic ${letter}</text:p></draw:text-box></draw:frame></draw:page>`;
const DECK = `<?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
  xmlns:svg="urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0" xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
  xmlns:draw="urn:oasis:names:tc:opendocument:xmlns:drawing:1.0" office:mimetype="application/vnd.oasis.opendocument.presentation">
  <office:body><office:presentation>${[...'ABCD'].map(slide).join('')}</office:presentation></office:body></office:document>`;
const SLOW = { timeoutMs: 60_000 };

const isSavedByImpress = (bytes) => bytes.includes('<office:meta>') && bytes.includes('</office:document>');
const orderIn = (bytes) => [...String(bytes).matchAll(/Topic (\w)/g)].map(([, letter]) => letter).join('');

testTask(t, 'Impress moves dragged slides', { 'deck.fodp': DECK }, async (t, { host, launch, pathOf, saved }) => {
  const settings = `-env:UserInstallation=${pathToFileURL(pathOf('office'))}`;
  const app = await launch('soffice', [settings, '--norestore', '--nolockcheck', 'deck.fodp'], {
    window: { title: 'Impress' },
  });
  const slideAt = (number) => app.locate({ name: 'Slides View' }).locate({ name: `Slide ${number}` });
  const [first, third] = [(await slideAt(1).waitFor(SLOW)).rect, (await slideAt(3).waitFor()).rect];
  const x = first.left + 70;
  const [from, to] = [
    { x, y: first.top + 30 },
    { x, y: third.bottom - 10 },
  ];

  // Each drag goes straight down or up, and each changes the order in a way that no other makes up for.
  await host.mouse.drag(from, to, { window: app.hwnd }); // BCAD
  await host.mouse.drag(from, to, { window: app.hwnd, instant: true }); // CABD
  await slideAt(4).dragTo(slideAt(1), { ...SLOW, targetPosition: { x: 70, y: 25 } }); // DCAB
  await slideAt(1).dragTo(slideAt(2), { ...SLOW, targetPosition: { x: 70, y: 75 } }); // CDAB
  await app.chooseMenuItem(['File', 'Save'], SLOW);
  t.equal(orderIn(await saved('deck.fodp', isSavedByImpress)), 'CDAB');
});
