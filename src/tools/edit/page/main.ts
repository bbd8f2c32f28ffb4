import { attempt, byId, onClick, say } from './dom.js';
import { Drafts } from './drafts.js';
import { Fields } from './fields.js';
import { Finder } from './finder.js';
import { attachGestures } from './gestures.js';
import { Inspector } from './inspector.js';
import { attachKeys } from './keys.js';
import { attachList } from './list.js';
import { Live } from './live.js';
import { Model } from './model.js';
import { Picker } from './picker.js';
import { attachSaving } from './saving.js';
import { call } from './server.js';
import { View } from './view.js';
import { attachWindowList } from './window-list.js';

function showState(model: Model, live: Live): void {
  byId('file').textContent = document.title = `${model.map.file}${model.dirty ? ' •' : ''}`;
  byId('file').title = model.map.file;
  byId('undo').disabled = !model.canUndo;
  byId('redo').disabled = !model.canRedo;
  live.wanted = model.content.size;
  live.lacksSize = !model.content.size && !model.map.isNew && model.regions.some(({ anywhere }) => !anywhere);
  say('message', model.dirty ? 'Unsaved changes' : '');
}

/** No control does anything until the map has been read. */
async function start(): Promise<void> {
  const { draft, ...map } = await call('load', {});
  const live = new Live();
  const model = new Model(() => live.size);
  const finder = new Finder(model, live);
  const view = new View(model, live, finder);
  const picker = new Picker(live, view);
  const fields = new Fields(model, live, finder);
  const save = attachSaving(model, new Drafts(model, draft));
  new Inspector(model, live, finder);
  attachGestures(model, live, view, finder, picker);
  attachList(model, finder);
  model.addEventListener('change', () => {
    showState(model, live);
    if (model.selected && picker.isOn) picker.turn(false);
  });
  model.addEventListener('typing', () => showState(model, live));

  const undo = (): void => (fields.isEdited ? fields.revert() : model.undo());
  const redo = (): unknown => model.commitFields() && model.redo();
  const buttons = {
    save,
    undo,
    redo,
    in: () => view.zoomBy(1),
    out: () => view.zoomBy(-1),
    fit: () => view.fit(),
    pick() {
      model.select(null);
      if (!fields.isEdited) picker.turn(!picker.isOn);
    },
    raise: () => call('raise', live.needWindow()),
  };
  for (const [id, command] of Object.entries(buttons)) onClick(id, 'message', command);
  attachKeys({
    save,
    undo,
    redo,
    remove: () => model.remove(),
    cancel: () => (fields.isEdited ? fields.revert() : picker.isOn ? picker.turn(false) : model.select(null)),
    rename: () => byId('name').select(),
  });
  addEventListener('beforeunload', (event) => model.dirty && event.preventDefault());

  model.open(map);
  await attachWindowList(live);
  await Promise.all([live.keepFresh(), finder.keepSearching()]);
}

attempt('notice', start);
