import { openHost } from 'mousewright';
import t from 'tap';
import { startXvfb } from '../lab/xvfb.js';
import { openBrowser } from '../support/browser.js';
import { PLUGINS, rect } from '../support/desk.js';

const PAGE = `<div id="item" draggable="true" style="left: 50px; top: 50px; width: 60px; height: 20px; background: #48c"></div>
<div id="zone" style="left: 300px; top: 50px; width: 60px; height: 20px; background: #8c4"></div>
<input id="field" style="left: 50px; top: 120px; width: 400px; height: 30px">
<script>
  var drops = 0;
  item.ondragstart = (event) => event.dataTransfer.setData('text/plain', 'item');
  zone.ondragover = (event) => event.preventDefault();
  zone.ondrop = (event) => (event.preventDefault(), (drops += event.dataTransfer.getData('text/plain') === 'item'));
</script>`;

const server = await startXvfb({ windowManager: 'openbox', oneMonitor: true });
t.teardown(server.stop);

async function open(t, options) {
  const host = await openHost({ display: server.display, seed: t.name, ...options });
  t.teardown(() => host.close());
  return host;
}

for (const browser of ['chromium', 'firefox']) {
  t.test(browser, async (t) => {
    const host = await open(t);
    const { hwnd: window, at, evaluate, settled } = await openBrowser(t, browser, PAGE, { host, env: server.env });
    const [from, to] = [at(80, 60), at(330, 60)];
    const box = ({ x, y }) => rect(x - 30, y - 10, x + 29, y + 9);
    const DRAGS = {
      'mouse.drag': (host) => host.mouse.drag(from, to, { window }),
      MouseClickDrag: (host) => host.MouseClickDrag(window, rect(from.x, from.y, to.x, to.y), null, { x: 5, y: 5 }),
      dragTo: (host) => host.locate(window, { rect: box(from) }).dragTo(host.locate(window, { rect: box(to) })),
      async 'down and up'(host) {
        await host.mouse.down(0, { window, at: from });
        await host.mouse.up(0, { window, at: to });
      },
    };
    for (const options of PLUGINS) {
      const host = await open(t, options);
      for (const [name, drag] of Object.entries(DRAGS)) {
        const times = options.plugin === 'reference' && name === 'mouse.drag' ? 4 : 1;
        await evaluate('drops = 0');
        for (let i = 0; i < times; i++) await drag(host);
        t.equal(await settled('drops', times), times, `${name} drops, with the ${options.plugin} plugin`);
      }
    }

    await host.mouse.click(0, { window, at: at(200, 135) });
    const parts = Array.from({ length: 12 }, (_, i) => `${i + 1},`);
    const paster = await open(t);
    for (const [i, part] of parts.entries()) {
      await paster.clipboard.write(part);
      await paster.keyboard.press(i % 4 === 2 ? 'Shift+Insert' : 'Ctrl+V', { window });
    }
    await paster.close();
    t.equal(await settled('field.value', parts.join('')), parts.join(''), 'each paste gets its own text, the last too');

    await host.keyboard.press('Ctrl+A', { window });
    const [words, copied] = [Array.from({ length: 10 }, (_, i) => `word ${i}`), []];
    for (const word of words) {
      await host.sequence().press('Ctrl+A').type(word).press('Ctrl+A').press('Ctrl+C').run({ window });
      copied.push(await host.clipboard.read());
    }
    t.strictSame(copied, words, 'a read follows the copy');
  });
}
