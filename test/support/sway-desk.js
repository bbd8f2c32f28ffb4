import { openHost } from 'mousewright';
import { until } from '../lab/tools.js';
import { startSwayWitness } from './sway-witness.js';

/** Windows of both kinds. Their places are in sway's logical pixels. */
export async function setUp(t) {
  const witnesses = {
    native: await startSwayWitness({ native: true }),
    xwayland: await startSwayWitness({ native: false }),
  };
  const hosts = [];
  t.teardown(async () => {
    for (const host of hosts) await host.close();
    for (const witness of Object.values(witnesses)) await witness.stop();
  });
  async function open(shell, place) {
    const witness = witnesses[shell];
    const hwnd = await witness.call('open', { title: shell, width: 300, height: 200, ...place });
    const events = (type) => witness.log.filter((event) => event.hwnd === hwnd && event.type === type);
    async function presses(count) {
      await until(`${count} clicks`, () => events('up').length >= count).catch(() => {});
      await witness.call('sync');
      return events('down');
    }
    return { hwnd, events, presses, call: (name, ...args) => witness.call(name, hwnd, ...args) };
  }
  return {
    witnesses,
    open,
    host: async (options) => hosts[hosts.push(await openHost({ seed: t.name, ...options })) - 1],
  };
}
