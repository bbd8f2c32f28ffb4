// A checked click in a native window on sway, KWin and GNOME, side by side. It runs in Debian 13.
import { openHost } from 'mousewright';
import { startHeadlessDesktop } from 'mousewright/testing';
import { startSway } from '../test/lab/sway.js';
import { until } from '../test/lab/tools.js';
import { startToolkit } from '../test/support/witness.js';
import { atMost, race, row } from './figures.js';

const [contenders, endings] = [{}, []];
const original = { ...process.env };
for (const name of ['sway', 'kwin', 'gnome']) {
  const desktop = await (name === 'sway'
    ? startSway({ outputs: ['resolution 1920x1080'] })
    : startHeadlessDesktop({ compositor: name }));
  const witness = startToolkit('witness-gtk', { ...desktop.env, GDK_BACKEND: 'wayland' });
  if (name === 'sway') Object.assign(process.env, desktop.env);
  const host = await openHost(name === 'sway' ? {} : { desktop });
  const number = await witness.call('open', { title: 'Bench', width: 900, height: 600, undecorated: true });
  await until('the window', () => witness.call('isDrawn', number));
  const { hwnd } = await host.windows.waitFor({ title: 'Bench' });
  if (name === 'sway') for (const key of Object.keys(desktop.env)) if (!(key in original)) delete process.env[key];

  let expected = 0;
  const releases = () => witness.log.filter(({ type }) => type === 'up').length;
  const column = (i) => 100 + (i % 50) * 10;
  contenders[name] = {
    run: (i) => host.MouseClick(hwnd, { left: column(i), top: 200, right: column(i), bottom: 200 }, 0, 1),
    settle: (count) => ((expected += count), until(`${expected} clicks on ${name}`, () => releases() === expected)),
  };
  endings.push(() =>
    host
      .close()
      .then(witness.stop)
      .then(desktop.stop ?? desktop.close),
  );
}

const clicks = await race(contenders, { calls: 50 });
for (const name of ['kwin', 'gnome']) {
  row(`a reference click on ${name}, with every check`, clicks[name], { unit: 'ms', beside: { sway: clicks.sway } });
  row("that ÷ sway's", clicks[name] / clicks.sway, { target: atMost(2) });
}
for (const end of endings) await end();
