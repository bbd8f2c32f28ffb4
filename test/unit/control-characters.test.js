import { MousewrightError } from 'mousewright';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { rect } from '../support/desk.js';
import { mousewright, tempFolder } from '../support/programs.js';
import { simulate } from '../support/simulation.js';

const NAME = 'é\\\x1b[2J\x07\r\x7f\x9b\u202e\u2066\u2028';
const RAW = /(?!\n)[\p{Cc}\p{Bidi_Control}\u2028]/u;

t.test('errors', async (t) => {
  t.equal(
    new MousewrightError('TIMEOUT', `${NAME}\nnext`).message,
    'é\\\\u001b[2J\\u0007\\r\\u007f\\u009b\\u202e\\u2066\\u2028\nnext',
  );
  const elements = [0, 20].map((top) => ({ role: 'button', name: NAME, rect: rect(0, top, 9, top + 9) }));
  const { host, hwnd } = await simulate({ window: { title: NAME, elements } });
  t.teardown(() => host.close());
  const buttons = host.locate(hwnd, { role: 'button', name: NAME });
  for (const act of [() => buttons.click(), () => expect(buttons.nth(0)).toHaveText(`not ${NAME}`)]) {
    const { message } = await act().catch((error) => error);
    t.match(message, /\\u202e/);
    t.notMatch(message, RAW);
  }
});

t.test("the CLI's output", async (t) => {
  const cwd = tempFolder(t, {
    'map.json': JSON.stringify({ regions: { [`${NAME}\n`]: [1, 2, 3, 4] } }),
    'bad.json': JSON.stringify({ regions: { [NAME]: 1 } }),
  });
  for (const args of [['map.json'], ['map.json', '--json'], ['bad.json'], ['bad.json', '--json']]) {
    const { stdout, stderr } = await mousewright(['regions', ...args], { cwd });
    t.match(stdout + stderr, /\\u202e/);
    t.notMatch(stdout + stderr, RAW);
  }
  const { stdout } = await mousewright(['regions', 'map.json', '--json'], { cwd });
  t.strictSame(Object.keys(JSON.parse(stdout).regions), [`${NAME}\n`], 'JSON parses to the same text');
});
