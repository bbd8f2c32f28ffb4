// Clicks Delete in the row that has Kiwi while the rows keep changing, and counts the presses that fire another row's button.
import { openChurn } from '../test/support/churn.js';
import { atMost, row } from './figures.js';

const CLICKS = 50;
const CHURN_MS = [20, 300];

for (const toolkit of ['gtk 3', 'qt 5', 'chromium']) {
  const cleanups = [];
  const { call, kiwi, fired } = await openChurn({ teardown: (cleanup) => cleanups.unshift(cleanup) }, toolkit);
  await call('churn', ...CHURN_MS);
  let refused = 0;
  for (let i = 0; i < CLICKS; i++)
    await kiwi
      .locate({ name: 'Delete' })
      .click({ timeoutMs: 2000 })
      .catch(() => refused++);
  const names = await fired(0);
  const wrong = names.filter((name) => name !== 'Kiwi').length;
  const beside = { right: names.length - wrong, refused, lost: CLICKS - refused - names.length };
  row(`wrong presses of ${CLICKS} under churn, ${toolkit}`, wrong, { target: atMost(0), beside });
  for (const cleanup of cleanups) await cleanup();
}
