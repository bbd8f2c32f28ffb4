import { spawn } from 'node:child_process';
import { encodePng } from 'mousewright';
import t from 'tap';
import { end } from '../lab/session.js';
import { run, until } from '../lab/tools.js';
import { desktopName } from '../support/desk.js';
import { OK } from '../support/sprites.js';
import { openToolkit } from '../support/toolkit.js';

t.test('a program that pastes and copies late', async (t) => {
  const { program, host, hwnd: window, clicked } = await openToolkit(t, 'late-gtk', { title: 'Late' });
  const press = (keys) => host.keyboard.press(keys, { window });
  for (const text of ['one', 'two']) {
    await host.clipboard.write(text);
    await press('Ctrl+V');
  }
  await program.call('set', { text: 'copied' });
  await press('Ctrl+C');
  t.equal(await host.clipboard.read(), 'copied');

  await program.call('set', { text: 'overtaken' });
  await press('Ctrl+C');
  await host.clipboard.write('three');
  await press('Ctrl+V');

  await program.call('set', { acts: false });
  await press('Ctrl+V');
  await press('Ctrl+C');
  t.equal(await host.clipboard.read(), 'three', 'a program that never acts holds nothing up for good');

  await program.call('set', { acts: true });
  await host.clipboard.write('last');
  await press('Ctrl+V');
  await host.close();
  t.strictSame(await clicked(4), ['one', 'two', 'three', 'last']);
});

for (const toolkit of ['gtk', 'qt']) {
  t.test(`${toolkit}: pastes and copies in quick succession`, async (t) => {
    const { program, host, hwnd: window, click } = await openToolkit(t, toolkit);
    await click('Field');
    for (let i = 0; i < 10; i++) {
      await host.clipboard.write(`${i}`);
      await host.keyboard.press('Ctrl+V', { window });
    }
    await host.sequence().press('Ctrl+A').press('Ctrl+X').run({ window });
    t.strictSame([await host.clipboard.read(), await program.call('text')], ['0123456789', '']);
  });
}

if (desktopName === 'x11') {
  t.test('what is no text reads as none', async (t) => {
    const { host } = await openToolkit(t, 'gtk');
    for (const [target, bytes, expected] of [
      ['image/png', encodePng(OK.picture), ''],
      ['text/html', '<b>bold</b>', ''],
      ['text/plain', 'plain é', 'plain é'],
      ['STRING', Buffer.from('latin é', 'latin1'), 'latin é'],
    ]) {
      const xclip = spawn('xclip', ['-quiet', '-selection', 'clipboard', '-t', target], {
        stdio: ['pipe', 'ignore', 'ignore'],
      });
      t.teardown(() => end(xclip));
      xclip.stdin.end(bytes);
      const offered = () => run('xclip', ['-selection', 'clipboard', '-o', '-t', 'TARGETS']);
      await until(target, async () => (await offered()).stdout.split('\n').includes(target));
      t.equal(await host.clipboard.read(), expected, target);
    }
  });
}
