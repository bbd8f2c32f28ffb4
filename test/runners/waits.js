import { decodePng, encodePng, openHost } from 'mousewright';
import { expect } from 'mousewright/testing';

/** Gives the error of each kind of wait, on the display's one window. */
export async function checkWaits() {
  const host = await openHost({ plugin: 'human' });
  const hanging = await openHost({
    timeoutMs: 200,
    plugin: () => ({ MouseClick: () => new Promise(() => {}), MouseClickDrag: () => 0 }),
  });
  const codeOf = (promise) => promise.catch(({ code }) => code);
  const { hwnd } = await host.windows.waitFor({ title: /Witness/ });
  const rect = { left: 5, top: 5, right: 9, bottom: 9 };
  await host.locate(hwnd, { rect }).click();
  decodePng(encodePng(await host.screen.capture({ window: hwnd })));
  const codes = [
    await codeOf(host.windows.waitFor({ title: 'No such window' }, { timeoutMs: 200 })),
    await codeOf(host.locate(hwnd, { rect, color: 0x123456 }).click({ timeoutMs: 200 })),
    await codeOf(expect(host.locate(hwnd, { rect })).toBeVisible()),
    await codeOf(expect(host.locate(hwnd, { rect })).not.toBeVisible({ timeoutMs: 200 })),
    await codeOf(hanging.MouseClick(hwnd, rect, 0, 1)),
  ];
  await Promise.all([host.close(), hanging.close()]);
  return codes;
}
