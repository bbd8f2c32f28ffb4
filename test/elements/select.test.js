import { openHost } from 'mousewright';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { openBrowser } from '../support/browser.js';
import { ACCESSIBLE } from '../support/toolkit.js';

const NUMBERS = Array.from({ length: 120 }, (_, i) => `<option ${i % 7 === 3 ? 'hidden' : ''}>No. ${i}`).join('');
const PAGE = `<script>window.log = []</script><main style="left: 30px; top: 30px" onchange="log.push(event.target.value)">
<select aria-label="City"><option hidden selected>Pick<option>Oslo<option disabled>Bonn<option>Rome<option>Bern</select>
<select aria-label="Number"><optgroup label="Some"><option>None</optgroup>${NUMBERS}</select>
<select aria-label="Fruit" id="fruit"></select>
<select aria-label="Size" id="size"><option>Small<option>Large<option>Huge</select></main><script>size.selectedIndex = -1</script>`;

for (const name of ['chromium', 'firefox'])
  t.test(`${name}: only the option that is seen highlighted is committed`, async (t) => {
    const host = await openHost();
    t.teardown(() => host.close());
    const { hwnd, evaluate, settled } = await openBrowser(t, name, PAGE, {
      host,
      env: { ...process.env, ...ACCESSIBLE },
    });
    const choose = (list, option) => host.locate(hwnd, { name: list }).selectOption(option, { timeoutMs: 60_000 });
    await choose('City', 'Rome');
    await choose('Number', 'No. 100');
    await choose('Number', 'None');
    await choose('Size', 'Large');
    t.equal(await settled('log.join()', 'Rome,No. 100,None,Large'), 'Rome,No. 100,None,Large');

    // The delays span the time from the list's opening to the choice.
    const options = (names) => `<option hidden selected>Pick${names.map((each) => `<option>${each}`).join('')}`;
    for (const delayMs of [100, 250, 400, 550, 700, 1000])
      for (const later of [
        ['Fig', 'Lime', 'Pear', 'Plum'],
        ['Kiwi', 'Fig', 'Lime', 'Pear'],
      ])
        await t.test(`options that become ${later} after ${delayMs} ms`, async (t) => {
          await evaluate(`log.length = 0; window.replaced = false; fruit.innerHTML = '${options(['Apple', 'Date', 'Kiwi'])}';
            fruit.onmousedown = () => void setTimeout(() => ((replaced = true), (fruit.innerHTML = '${options(later)}')), ${delayMs}); 0`);
          const fruit = host.locate(hwnd, { name: 'Fruit' });
          await expect(fruit).toHaveText('Pick');
          const error = await fruit.selectOption('Kiwi', { timeoutMs: 4000 }).catch((each) => each);
          await settled('replaced', true);
          const committed = await evaluate('log.join()');
          // Firefox tells of a change to the placeholder, which was chosen all along.
          t.ok(
            (error ? ['', 'Pick', 'Kiwi'] : ['Kiwi']).includes(committed),
            `committed: ${committed}; ${error?.message}`,
          );
          t.strictSame(host.windows.popups(hwnd), []);
        });
  });
