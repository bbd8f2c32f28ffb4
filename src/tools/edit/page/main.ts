import { attempt, byId, onClick, say } from './dom.js';
import { attachGestures } from './gestures.js';
import { Inspector } from './inspector.js';
import { attachList } from './list.js';
import { Live } from './live.js';
import { Model } from './model.js';
import { call } from './server.js';
import { View } from './view.js';

const [model, live] = [new Model(), new Live()];
const view = new View(model, live);
const chooser = byId<HTMLSelectElement>('window');
new Inspector(model, live, view);
attachGestures(model, live, view);
attachList(model);

async function listWindows(): Promise<void> {
  const { chosen, windows } = await call('windows', {});
  live.hwnd ??= chosen;
  const options = windows.map(
    ({ hwnd, title, processName }) => new Option(`${title} (${processName})`, String(hwnd), false, hwnd === live.hwnd),
  );
  chooser.replaceChildren(new Option('Choose a window', ''), ...options);
}

async function save(): Promise<void> {
  // A field that is being typed in gives its value when it loses the focus.
  view.canvas.focus();
  const { regions, map } = model;
  model.noteSaved(
    await call('save', { revision: map.revision, regions: model.toSave(), hwnd: live.hwnd ?? undefined }),
    regions,
  );
  say('message', 'Saved.', 'good');
}

model.addEventListener('change', () => {
  byId('file').textContent = document.title = `${model.map.file}${model.dirty ? ' •' : ''}`;
  byId('undo').disabled = !model.canUndo;
  byId('redo').disabled = !model.canRedo;
  live.wanted = model.map.size;
  say('message', model.dirty ? 'Unsaved changes' : '');
});

const COMMANDS: Record<string, () => unknown> = {
  save,
  undo: () => model.undo(),
  redo: () => model.redo(),
  in: () => view.zoomBy(1),
  out: () => view.zoomBy(-1),
  fit: () => view.fit(),
  raise: () => call('raise', { hwnd: live.hwnd! }),
};
for (const [id, command] of Object.entries(COMMANDS)) onClick(id, 'message', command);

const KEYS: Record<string, (() => unknown) | undefined> = {
  'Ctrl+s': save,
  'Ctrl+z': COMMANDS.undo,
  'Ctrl+y': COMMANDS.redo,
  'Ctrl+Z': COMMANDS.redo,
  Delete: () => model.remove(),
  Escape: () => model.select(null),
  F2: () => byId('name').select(),
};
addEventListener('keydown', (event) => {
  const command = KEYS[`${event.ctrlKey ? 'Ctrl+' : ''}${event.key}`];
  if (!command || (event.target instanceof HTMLInputElement && command !== save)) return;
  event.preventDefault();
  attempt('message', command);
});
addEventListener('beforeunload', (event) => model.dirty && event.preventDefault());
addEventListener('focus', () => attempt('message', listWindows));
chooser.addEventListener('change', () => (live.hwnd = Number(chooser.value) || null));

attempt('message', async () => {
  model.open(await call('load', {}));
  await listWindows();
  await live.keepFresh();
});
