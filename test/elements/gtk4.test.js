import { expect } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

/** GTK 4.18 does not tell that an overlay lets clicks through, and lists no item that is out of view. */
const isNew = process.env.MOUSEWRIGHT_TEST_SYSTEM === 'debian13';

const middleOf = ({ rect }) => ({ x: (rect.left + rect.right) >> 1, y: (rect.top + rect.bottom) >> 1 });

for (const options of PLUGINS)
  t.test(options.plugin, async (t) => {
    const opened = await openToolkit(t, 'lists-gtk4', { title: 'Lists', env: ACCESSIBLE, ...options });
    const { host, hwnd, program, clicked } = opened;
    const locate = (name) => host.locate(hwnd, { name });

    for (const [prefix, role] of Object.entries({ Tile: 'table', Item: 'list' })) {
      await t.test(`the items of a ${role}`, async (t) => {
        async function click(number) {
          const item = host.locate(hwnd, { role }).locate({ name: `${prefix} ${number}` });
          if (isNew) await item.scrollIntoView({ timeoutMs: 60_000 });
          await item.click({ force: isNew });
        }
        for (const number of [1, 70]) await click(number);
        t.strictSame(await locate(`${prefix} 2`).all(), [], 'what has scrolled away is not in view');
        await click(2);
        t.strictSame(await clicked(3), [`${prefix} 1`, `${prefix} 70`, `${prefix} 2`]);
      });
    }

    await t.test('the pages of a stack', async (t) => {
      await locate('First page').click();
      t.strictSame(await clicked(1), ['First page']);
      await program.call('turnPage');
      await expect(locate('Second page')).toBeVisible();
      t.equal(await locate('First page').count(), 0);
      await program.call('turnPage', 'First page');
      await locate('First page').click();
      t.strictSame(await clicked(1), ['First page'], 'the page that has been hidden covers nothing');
    });

    await t.test('drags', async (t) => {
      await locate('Parcel').dragTo(locate('Shelf'));
      t.strictSame(await clicked(1), ['parcel']);
      const [from, to] = await Promise.all(
        ['Parcel', 'Shelf'].map(async (name) => middleOf(await locate(name).waitFor())),
      );
      await host.mouse.drag(from, to, { window: hwnd });
      t.strictSame(await clicked(1), ['parcel']);
    });

    await t.test('a dialog', async (t) => {
      await program.call('ask');
      await locate('Answer').click();
      t.strictSame(await clicked(1), ['Answer']);
    });
  });
