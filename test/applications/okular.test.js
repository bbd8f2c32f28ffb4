import t from 'tap';
import { testTask } from '../support/applications.js';

const PDF = `%PDF-1.1
1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj
2 0 obj << /Type /Pages /Kids [3 0 R] /Count 1 >> endobj
3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 200 200] >> endobj
trailer << /Root 1 0 R >>`;

testTask(t, 'Okular opens a file, and saves a copy', { 'page.pdf': PDF }, async (t, { launch, pathOf, saved }) => {
  const app = await launch('okular');
  await app.chooseMenuItem(['File', 'Open']);
  await app.chooseFile(pathOf('page.pdf'));
  await app.chooseMenuItem(['File', 'Save As']);
  await app.chooseFile(pathOf('copy.pdf'));
  t.match(String(await saved('copy.pdf')), /^%PDF/);
});
