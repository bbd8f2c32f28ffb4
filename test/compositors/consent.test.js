import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { MouseButton, forgetConsent, openHost } from 'mousewright';
import t from 'tap';
import { exactly } from '../support/exactly.js';
import { startPortalLab } from '../support/portal.js';
import { mousewrightJson } from '../support/programs.js';

const { answered, take, typed, brief } = await startPortalLab(t, { monitors: ['1280x720'] });
const file = path.join(process.env.XDG_STATE_HOME, 'mousewright/portal-token');
/** Nobody answers a dialog here, so an opening that shows one fails. */
const opening = (options) => openHost({ backend: 'portal', timeoutMs: 20_000, ...options });

async function assertWorks(t, opened, message) {
  const host = await opened;
  await host.keyboard.type('k');
  const text = await typed(1);
  await host.mouse.click(MouseButton.Left, { at: { x: 321, y: 123 } });
  await host.close();
  t.strictSame([text, ...(await take(1, 'up')).map(brief)], ['k', ['up', 0, 0, 321, 123]], message);
}

t.test('consent is asked once, and the first key and click of each host land', async (t) => {
  await assertWorks(t, answered(opening()), 'after the dialog');
  t.equal(fs.statSync(file).mode & 0o777, 0o600);
  for (let i = 0; i < 5; i++) await assertWorks(t, opening(), 'without it');
  for (const host of await Promise.all([opening(), opening()])) await assertWorks(t, host, 'two at once');
  for (const text of 'Hi') exactly(t, await mousewrightJson(['type', text, '--backend', 'portal']), { exitCode: 0 });
  t.equal(await typed(2), 'Hi', 'from the command line');
});

t.test('a host can ask every time, and leaves the token alone', async (t) => {
  const token = fs.readFileSync(file, 'utf8');
  await assertWorks(t, answered(opening({ rememberConsent: false })));
  t.equal(fs.readFileSync(file, 'utf8'), token);
});

t.test('a token that is revoked, unknown or malformed leads to the dialog', async (t) => {
  const revoked = fs.readFileSync(file, 'utf8');
  t.strictSame([await forgetConsent(), fs.existsSync(file), await forgetConsent()], [true, false, false]);
  for (const token of [revoked, randomUUID(), 'not-a-token', '\0\xff']) {
    fs.writeFileSync(file, token);
    await assertWorks(t, answered(opening()), JSON.stringify(token));
  }
  await assertWorks(t, opening(), 'and the new consent is remembered');
  exactly(t, await mousewrightJson(['forget-consent']), { exitCode: 0 });
  await t.rejects(answered(opening(), 'Cancel'), { code: 'INPUT_BLOCKED', message: /refused/ });
});
