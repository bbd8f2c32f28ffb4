import { byId } from './dom.js';
import type { Finder } from './finder.js';
import type { Model, Region } from './model.js';

const MAX_NAMED = 5;

/** The regions by name, and which are not found. The list is rebuilt only when its text changes, since a drag changes the model at every step. */
export function attachList(model: Model, finder: Finder): void {
  const [list, filter] = [byId<HTMLSelectElement>('list'), byId('filter')];
  const isMissing = (region: Region): boolean => finder.resultOf(region)?.count === 0;
  let listed = '';

  function optionOf(region: Region): HTMLOptionElement {
    return Object.assign(new Option(region.name, String(region.id)), { className: isMissing(region) ? 'missing' : '' });
  }

  function show(): void {
    const regions = model.regions.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
    const key = JSON.stringify(regions.map((region) => [region.id, region.name, isMissing(region)]));
    if (key !== listed) list.replaceChildren(...regions.map(optionOf));
    listed = key;
    if (list.value !== String(model.selectedId)) list.value = String(model.selectedId);

    const missing = model.regions.filter(isMissing).map(({ name }) => name);
    const more = missing.length > MAX_NAMED ? ` and ${missing.length - MAX_NAMED} more` : '';
    const text = missing.length > 0 ? `Not found: ${missing.slice(0, MAX_NAMED).join(', ')}${more}` : '';
    if (byId('missing').textContent !== text) byId('missing').textContent = text;
  }

  for (const source of [model, finder]) source.addEventListener('change', show);
  filter.addEventListener('input', show);
  list.addEventListener('change', () => model.select(Number(list.value)));
}
