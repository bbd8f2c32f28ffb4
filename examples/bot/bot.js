import { loadTableMap } from 'mousewright';
import { createRandom } from 'mousewright/plugin';

const map = await loadTableMap(new URL('./map.json', import.meta.url));
const DECISIONS = ['pass', 'call', 'raise'];

/** Plays `turns` turns at one table, and gives its decisions. Several of these can run at once on one host. */
export async function serveTable(host, hwnd, { turns, seed }) {
  const table = host.table(hwnd, map);
  const random = createRandom(seed);
  const decisions = [];
  for (let turn = 0; turn < turns; turn++) {
    // The wait sees the lamp beneath the other tables, and raises nothing.
    await table.locate(`lamp ${turn % 2}`).waitFor();
    const decision = DECISIONS[Math.floor(random() * DECISIONS.length)];
    const amount = 10 + Math.floor(random() * 90);
    if (decision === 'raise') await table.drag('slider', { from: 0, to: amount / 100 });
    // The button is pressed only while it has its colour.
    await table.click(decision);
    decisions.push({ turn, decision, ...(decision === 'raise' && { amount }) });
  }
  return decisions;
}
