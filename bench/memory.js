import { openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import { heapMb, row } from './figures.js';

const desktop = createSimulatedDesktop({ logLimit: 1000 });
const { hwnd } = desktop.addWindow();
const hosts = [await openHost({ desktop }), await openHost({ desktop, plugin: 'human', pluginOptions: { speed: 5 } })];
const { signal } = new AbortController();

async function act(count) {
  for (let i = 0; i < count; i++) {
    const [host, x] = [hosts[i % 2], (i * 37) % 380];
    const rect = { left: x, top: 50, right: x + 10, bottom: 60 };
    await (i % 5 ? host.MouseClick(hwnd, rect, 0, 1, null, undefined, { signal }) : host.MouseClickDrag(hwnd, rect));
  }
}

await act(10_000);
const before = heapMb();
await act(100_000);
row('heap growth over 100,000 simulated actions', heapMb() - before, { unit: 'MB', target: [-1, 1] });
