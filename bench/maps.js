import { parseTableMap } from 'mousewright';
import { atMost, heapMb, race, row } from './figures.js';

function mapOf(megabytes) {
  const lines = ['.osdb2'];
  for (let i = 0, bytes = 0; bytes < megabytes * 1e6; i++)
    bytes += lines[lines.push(`r$region${String(i).padStart(7, '0')} 100 200 300 400 ff00ff00 0 N`) - 1].length + 1;
  return Buffer.from(lines.join('\n'));
}

const [small, large] = [mapOf(0.5), mapOf(5)];
const times = await race(
  { small: { run: () => parseTableMap(small), share: 10 }, large: { run: () => parseTableMap(large) } },
  { calls: 1, rounds: 5 },
);
const kept = [];
const [smallMb, largeMb] = [small, large].map((bytes) => {
  const start = heapMb();
  kept.push(parseTableMap(bytes));
  return heapMb() - start;
});
row('reading a 5 MB map', times.large, { unit: 'ms', beside: { '0.5 MB': times.small } });
row('its heap', largeMb, { unit: 'MB', beside: { '0.5 MB': smallMb } });
row('time for each byte, 5 MB ÷ 0.5 MB', times.large / times.small / 10, { target: atMost(2) });

/** Chains of six regions, in which each refers to the one before in all three ways. */
function referringMap(count) {
  const regions = Array.from({ length: count }, (_, i) => {
    const other = i % 6 === 0 ? undefined : `region${i - 1}`;
    return [`region${i}`, { name: `Name ${i}`, in: other, rightOf: other, below: other }];
  });
  return JSON.stringify({ version: 3, regions: Object.fromEntries(regions) }, null, 2);
}

const [few, many] = [referringMap(1000), referringMap(10_000)];
const referring = await race(
  { few: { run: () => parseTableMap(few), share: 10 }, many: { run: () => parseTableMap(many) } },
  { calls: 1, rounds: 5 },
);
row('reading 10,000 regions that refer to each other', referring.many, { unit: 'ms', target: atMost(1000) });
row('time for each region, 10,000 ÷ 1,000', referring.many / referring.few / 10, { target: atMost(2) });
