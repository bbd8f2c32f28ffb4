import { byId } from './dom.js';
import type { Finder } from './finder.js';
import { lacksPicture, type Model, type Region } from './model.js';

const MAX_NAMED = 5;

/** The regions by name, and which are not found. */
export function attachList(model: Model, finder: Finder): void {
  const [list, filter] = [byId<HTMLSelectElement>('list'), byId('filter')];
  const isMissing = (region: Region): boolean => lacksPicture(region) || finder.resultOf(region)?.count === 0;
  let [listedIds, shownId] = ['', model.selectedId];

  /** The rows are changed in place, since a click on one can rename a region between its press and its release. */
  function show(): void {
    const regions = model.regions.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
    const ids = regions.map(({ id }) => id).join();
    if (ids !== listedIds) list.replaceChildren(...regions.map(({ id }) => new Option('', String(id))));
    if (ids !== listedIds || shownId !== model.selectedId) list.value = String(model.selectedId);
    [listedIds, shownId] = [ids, model.selectedId];
    regions.forEach((region, i) => {
      const option = list.options[i]!;
      if (option.textContent !== region.name) option.textContent = region.name;
      option.classList.toggle('missing', isMissing(region));
    });

    const missing = model.regions.filter(isMissing).map(({ name }) => name);
    const more = missing.length > MAX_NAMED ? ` and ${missing.length - MAX_NAMED} more` : '';
    const text = missing.length > 0 ? `Not found: ${missing.slice(0, MAX_NAMED).join(', ')}${more}` : '';
    if (byId('missing').textContent !== text) byId('missing').textContent = text;
  }

  for (const source of [model, finder]) source.addEventListener('change', show);
  filter.addEventListener('input', show);
  list.addEventListener('change', () => {
    model.select(Number(list.value));
    list.value = String(model.selectedId);
  });
}
