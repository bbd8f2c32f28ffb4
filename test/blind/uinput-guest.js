// Runs in the guest of uinput.test.js, and prints what each call gave.
import { openHost } from 'mousewright';

const outcome = (work) =>
  work.then(
    () => 'ok',
    ({ code, message }) => `${code}: ${message}`,
  );
const told = { noSize: await outcome(openHost({ backend: 'uinput' })) };
const host = await openHost({
  backend: 'uinput',
  screenSize: { width: 1366, height: 768 },
  plugin: 'human',
  pluginOptions: { speed: 2 },
});
const instant = true;
await host.mouse.click(0, { at: { x: 0, y: 0 }, instant });
await host.mouse.click(2, { at: { x: 1365, y: 767 }, instant });
await host.mouse.click(1, { at: { x: 1365, y: 767 }, instant });
await host.mouse.drag({ x: 100, y: 200 }, { x: 900, y: 500 });
await host.mouse.scroll({ x: 1, y: 2 });
await host.keyboard.type('aZ!\n');
told.untypable = await outcome(host.keyboard.type('xxé'));
told.offScreen = await outcome(host.mouse.moveTo({ x: 1366, y: 0 }));
told.window = await outcome(host.MouseClick(1, { left: 0, top: 0, right: 0, bottom: 0 }, 0, 1));
await host.keyboard.press('Ctrl+F13');
await host.mouse.down(3);
await host.keyboard.down('RightAlt');
console.log(`told ${JSON.stringify(told)}`);
process.exit();
