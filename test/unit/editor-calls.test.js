import path from 'node:path';
import t from 'tap';
import { createCalls } from '../../dist/src/tools/edit/calls.js';
import { MapFile } from '../../dist/src/tools/edit/map-file.js';
import { rect } from '../support/desk.js';
import { tempFolder } from '../support/programs.js';
import { simulate } from '../support/simulation.js';

t.test('Try presses what a table would, or nothing', async (t) => {
  const { host, desktop } = await simulate();
  const elements = ['yes', 'no'].map((id, i) => ({
    role: 'button',
    name: 'Go',
    id,
    rect: rect(50 * i, 0, 50 * i + 39, 19),
  }));
  const form = desktop.addWindow({ title: 'Form', width: 200, height: 100, elements });
  const { hwnd } = form;
  const file = path.join(tempFolder(t), 'map.json');
  const map = new MapFile(file);
  await map.save('none', [], { width: 300, height: 100 });
  const click = (region) => createCalls(host, map, hwnd).click({ hwnd, region: { rect: null, look: null, ...region } });

  await t.rejects(click({ rect: rect(5, 5) }), { code: 'SIZE_MISMATCH' });
  await t.rejects(click({ look: { id: 'no', in: 'other' } }), { code: 'UNSUPPORTED' });
  await click({ look: { id: 'no' } });
  t.strictSame(
    form.events.flatMap(({ type, x }) => (type === 'down' ? x >= 50 : [])),
    [true],
  );
});
