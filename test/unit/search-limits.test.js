import { findPicture } from 'mousewright';
import t from 'tap';
import { rect } from '../support/desk.js';
import { simulate } from '../support/simulation.js';
import { imageOf } from '../support/sprites.js';

const stripes = (width, height) => imageOf(width, height, (x, y) => [...Array(3).fill(y % 40 < 20 ? 0xff : 0xf7), 255]);
const picture = stripes(120, 40);

async function showList() {
  const shown = await simulate({ window: { x: 0, y: 0, width: 1800, height: 1000 } });
  shown.window.draw(stripes(1800, 1000), { x: 0, y: 0 });
  return shown;
}

// A search counts its work on the simulated desktop's clock.
t.test('a picture that matches nearly everywhere is refused within the time limit', async (t) => {
  const { desktop, host, hwnd, presses } = await showList();
  for (const [query, call, code] of [
    [{}, 'click', 'AMBIGUOUS'],
    [{ tolerance: 0 }, 'waitFor', 'AMBIGUOUS'],
    [{ tolerance: 255 }, 'hover', 'AMBIGUOUS'],
    [{ nth: 3 }, 'click', /AMBIGUOUS|TIMEOUT/],
    [{}, 'all', 'AMBIGUOUS'],
  ]) {
    const startMs = desktop.now;
    await t.rejects(host.locate(hwnd, { picture, ...query })[call]({ timeoutMs: 1000 }), {
      code,
      message: /tolerance/,
    });
    t.ok(desktop.now - startMs <= 1500, `${call} with ${JSON.stringify(query)}: ${desktop.now - startMs} ms`);
  }
  t.strictSame(presses(), []);
});

t.test('an abort ends a search, and leaves the host free', async (t) => {
  const { desktop, host, hwnd, presses } = await showList();
  const controller = new AbortController();
  desktop.after(100, () => controller.abort());
  await t.rejects(host.locate(hwnd, { picture, nth: 3 }).click({ signal: controller.signal }), { code: 'ABORTED' });
  t.ok(desktop.now < 200, `${desktop.now} ms`);
  await host.MouseClick(hwnd, rect(5, 5), 0, 1);
  t.equal(presses().length, 1);
});

t.test('findPicture says how many matches were too many', async (t) => {
  t.throws(() => findPicture(stripes(3840, 2160), picture), {
    code: 'AMBIGUOUS',
    message: /matches at \d+ positions or more/,
  });
});
