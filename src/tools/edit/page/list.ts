import { byId } from './dom.js';
import type { Model } from './model.js';

/** The regions by name. It is rebuilt only when a name changes, since a drag changes the model at every step. */
export function attachList(model: Model): void {
  const [list, filter] = [byId<HTMLSelectElement>('list'), byId('filter')];
  let listed = '';

  function show(): void {
    const regions = model.regions.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
    const key = JSON.stringify(regions.map(({ id, name }) => [id, name]));
    if (key !== listed) list.replaceChildren(...regions.map(({ id, name }) => new Option(name, String(id))));
    listed = key;
    if (list.value !== String(model.selectedId)) list.value = String(model.selectedId);
  }

  model.addEventListener('change', show);
  filter.addEventListener('input', show);
  list.addEventListener('change', () => model.select(Number(list.value)));
}
