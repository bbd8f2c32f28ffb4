import { expect } from 'mousewright/testing';
import t from 'tap';
import { SETTINGS, testTask } from '../support/applications.js';

const PROFILE = {
  'mail/user.js': `${SETTINGS['firefox/user.js']}
user_pref("mail.provider.suppress_dialog_on_startup", true);
user_pref("mail.shell.checkDefaultClient", false);
user_pref("mail.accounthub.enabled", false);`,
};

testTask(t, "Thunderbird's settings scroll beside their sidebar", PROFILE, async (t, { launch, pathOf }) => {
  const app = await launch('thunderbird', ['--no-remote', '--offline', '--profile', pathOf('mail'), '-options'], {
    window: { title: 'Settings' },
  });
  const box = app.locate({ role: 'checkbox', name: 'Use hardware acceleration when available' });
  await box.uncheck({ timeoutMs: 60_000 });
  await expect(box).toBeVisible();
  await t.resolves(expect(box).not.toBeChecked());
});
