import t from 'tap';
import { openToolkit } from '../support/toolkit.js';

const SCALED = { gtk: { GDK_SCALE: '2' }, qt: { QT_SCALE_FACTOR: '2' } };
const WIDGETS = ['Ask', 'Below', 'Plain', 'Check', 'Combo'];

/** The middle of a widget, or the left end where its label is there. */
function cut({ left, top, right, bottom }, name) {
  const start = ['Check', 'Combo'].includes(name) ? left : ((left + right) >> 1) - 30;
  return { left: start, top, right: start + 60, bottom };
}

/** 800×600 pixels that hold a cut at twice its scale, and its neighbours too. */
function around({ right, bottom }) {
  const [left, top] = [Math.max(0, 2 * right - 600), Math.max(0, 2 * bottom - 500)];
  return { left, top, right: left + 799, bottom: top + 599 };
}

for (const [toolkit, env] of Object.entries(SCALED)) {
  t.test(`${toolkit}: a picture taken at 100% and sought at 200% gets the hint`, async (t) => {
    const small = await openToolkit(t, toolkit);
    await small.host.mouse.moveTo({ x: 1900, y: 1070 });
    const pictures = [];
    for (const name of WIDGETS) {
      const rect = cut(await small.rectOf(name), name);
      await small.host.locate(small.hwnd, { rect }).waitUntilStill();
      pictures.push(await small.host.screen.capture({ window: small.hwnd, rect }));
    }
    const { host, hwnd, rectOf } = await openToolkit(t, toolkit, { env });
    await host.locate(hwnd, { rect: { left: 0, top: 0, right: 799, bottom: 599 } }).waitUntilStill();
    for (const [i, picture] of pictures.entries()) {
      // Only an area of limited size is explained in full however busy the machine is.
      const within = around(cut(await rectOf(WIDGETS[i]), WIDGETS[i]));
      await t.rejects(
        host.locate(hwnd, { picture, within }).click({ timeoutMs: 0 }),
        { code: 'NOT_FOUND', message: /at 200%/ },
        WIDGETS[i],
      );
    }
  });
}
