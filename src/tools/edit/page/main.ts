import { attempt, byId, onClick, say } from './dom.js';
import { Finder } from './finder.js';
import { attachGestures } from './gestures.js';
import { Inspector } from './inspector.js';
import { attachList } from './list.js';
import { Live } from './live.js';
import { Model } from './model.js';
import { Picker } from './picker.js';
import { attachSaving } from './saving.js';
import { call } from './server.js';
import { View } from './view.js';

const [model, live] = [new Model(), new Live()];
const finder = new Finder(model, live);
const view = new View(model, live, finder);
const picker = new Picker(live, view);
const chooser = byId<HTMLSelectElement>('window');
const save = attachSaving(model, live);
new Inspector(model, live, finder);
attachGestures(model, live, view, finder, picker);
attachList(model, finder);

async function listWindows(): Promise<void> {
  const { chosen, windows } = await call('windows', {});
  live.hwnd ??= chosen;
  const options = windows.map(
    ({ hwnd, title, processName }) => new Option(`${title} (${processName})`, String(hwnd), false, hwnd === live.hwnd),
  );
  chooser.replaceChildren(new Option('Choose a window', ''), ...options);
}

model.addEventListener('change', () => {
  byId('file').textContent = document.title = `${model.map.file}${model.dirty ? ' •' : ''}`;
  byId('file').title = model.map.file;
  byId('undo').disabled = !model.canUndo;
  byId('redo').disabled = !model.canRedo;
  if (model.selected && picker.isOn) picker.turn(false);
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
  pick: () => {
    model.select(null);
    picker.turn(!picker.isOn);
  },
  raise: () => call('raise', { hwnd: live.hwnd! }),
};
for (const [id, command] of Object.entries(COMMANDS)) onClick(id, 'message', command);

const KEYS: Record<string, (() => unknown) | undefined> = {
  'Ctrl+s': save,
  'Ctrl+z': COMMANDS.undo,
  'Ctrl+y': COMMANDS.redo,
  'Ctrl+Z': COMMANDS.redo,
  Delete: () => model.remove(),
  Escape: () => (picker.isOn ? picker.turn(false) : model.select(null)),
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
  await Promise.all([live.keepFresh(), finder.keepSearching()]);
});
