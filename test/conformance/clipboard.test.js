import t from 'tap';
import { openDesk } from '../support/desk.js';

t.test('text that one host writes, another reads', async (t) => {
  const desk = await openDesk(t);
  const [writer, reader] = [await desk.host(), await desk.host()];
  for (const text of ['é€😀\r\nb\n', '', 'x'.repeat(64_513), '日本語😀'.repeat(1_100_000)]) {
    await writer.clipboard.write(text);
    t.ok((await reader.clipboard.read()) === text && (await writer.clipboard.read()) === text, `${text.length} units`);
  }
  await reader.clipboard.write('back');
  for (const text of [5, 'a\0b', '\ud800']) await t.rejects(writer.clipboard.write(text), { code: 'INVALID_ARGUMENT' });
  t.equal(await writer.clipboard.read(), 'back');
  await writer.close();
  await t.rejects(writer.clipboard.read(), { code: 'HOST_CLOSED' });
});
