import { parseTableMap } from 'mousewright';
import t from 'tap';
import { Model } from '../../dist/src/tools/edit/page/model.js';

const COUNT = 10_000;

/** Region i refers, in all three ways, to the region whose index `otherOf` gives. */
function regionsOf(otherOf, count = COUNT) {
  return Array.from({ length: count }, (_, i) => {
    const other = otherOf(i) === null ? undefined : `r${otherOf(i)}`;
    return [`r${i}`, { name: 'OK', in: other, rightOf: other, below: other }];
  });
}
const mapOf = (...args) => JSON.stringify({ version: 3, regions: Object.fromEntries(regionsOf(...args)) });
const chainsOf = (length) => (i) => (i % length === 0 ? null : i - 1);

function countLookUps(work) {
  let count = 0;
  const originals = [
    [Map.prototype, 'get'],
    [Map.prototype, 'has'],
    [Set.prototype, 'has'],
  ].map(([owner, name]) => {
    const original = owner[name];
    owner[name] = function (key) {
      count++;
      return original.call(this, key);
    };
    return () => (owner[name] = original);
  });
  try {
    work();
  } finally {
    for (const restore of originals) restore();
  }
  return count;
}

t.test('references cost a few look-ups for each region', async (t) => {
  for (const [shape, otherOf] of Object.entries({ chains: chainsOf(6), star: (i) => (i === 0 ? null : 0) })) {
    const text = mapOf(otherOf);
    const count = countLookUps(() => parseTableMap(text));
    t.ok(count < 40 * COUNT, `${shape}: ${count}`);
  }
});

t.test('five references may follow one another, and no more', async (t) => {
  t.equal(parseTableMap(mapOf(chainsOf(6))).looks.size, COUNT);
  t.throws(() => parseTableMap(mapOf(chainsOf(7), 7)), { code: 'BAD_FILE', message: /'r6' .* more than 5/ });
  for (const otherOf of [(i) => (i + 1 < COUNT ? i + 1 : null), (i) => (i + 1) % COUNT, (i) => i])
    t.throws(() => parseTableMap(mapOf(otherOf)), { code: 'BAD_FILE', message: /'r0' names regions that lead back/ });
});

t.test("the editor finds a region's references without going through the map each time", async (t) => {
  const model = new Model();
  model.open({ regions: regionsOf(chainsOf(6), 600).map(([name, look]) => ({ from: name, name, look, rect: null })) });
  let reads = 0;
  model.content.regions = model.regions.map((region) => new Proxy(region, { get: (own, key) => (reads++, own[key]) }));
  const requests = model.regions.map((region) => model.requestFor(region, 1));
  t.ok(reads < 50 * 600, `${reads} reads`);
  t.strictSame(
    requests[8].regions.map(({ name }) => name),
    ['r8', 'r7', 'r6'],
  );
});
