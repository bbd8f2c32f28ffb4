import type { Hwnd } from '../../contract.js';
import { isInView } from '../../desktop/ports/index.js';
import { isRefusal, MousewrightError, toMousewrightError } from '../../errors.js';
import { namesElement, REGION_REFERENCES, type RegionLook } from '../../formats/maps/table-map-builder.js';
import { toDataUrl } from '../../formats/pictures/image.js';
import { quote } from '../../formats/source.js';
import { formatSize, sameSize } from '../../geometry.js';
import type { LocatorQuery } from '../../host/locator/query.js';
import { contextOf } from '../../host/open.js';
import type { Host } from '../../host/types.js';
import { checkHwnd } from '../../validate.js';
import { fromDataUrl, type MapFile } from './map-file.js';
import type { EditedLook, EditedRegion, EditorCalls } from './page/protocol.js';

export type Answering = {
  [Name in keyof EditorCalls]: (...request: Parameters<EditorCalls[Name]>) => Promise<ReturnType<EditorCalls[Name]>>;
};

const TRY_LIMIT_MS = 1500;

/** As a table reads a region. */
function queryOf({ rect, look }: EditedRegion): LocatorQuery {
  const { png, ...fields } = (look ?? {}) as RegionLook & EditedLook;
  if (REGION_REFERENCES.some((field) => fields[field] !== undefined))
    throw new MousewrightError('UNSUPPORTED', 'The editor cannot search for a region that refers to another one.');
  const searches = png !== undefined || namesElement(fields);
  return {
    ...(fields as Omit<typeof fields, (typeof REGION_REFERENCES)[number]>),
    [searches ? 'within' : 'rect']: rect ?? undefined,
    picture: png === undefined ? undefined : fromDataUrl(png),
  };
}

/** What the page can ask for. */
export function createCalls(host: Host, map: MapFile, chosen: Hwnd | null): Answering {
  let saving: Promise<unknown> = Promise.resolve();
  return {
    load: () => map.load(),
    save({ revision, regions, hwnd }) {
      const size = hwnd && host.windows.isOpen(hwnd) ? host.windows.get(hwnd).clientSize : { width: 0, height: 0 };
      // One at a time, or two pages could both find the file unchanged.
      const saved = saving.then(() => map.save(revision, regions, size)).then(() => map.load());
      saving = saved.catch(() => {});
      return saved;
    },
    windows: async () => ({
      chosen,
      windows: host.windows.list().map(({ hwnd, title, processName }) => ({ hwnd, title, processName })),
    }),
    async frame({ hwnd }) {
      const whole = await host.screen.capture({ window: checkHwnd('hwnd', hwnd) }).catch(toMousewrightError);
      if (!isRefusal(whole)) return { png: toDataUrl(whole), warning: '' };
      return { png: toDataUrl(await contextOf(host).engine.query('opaqueScreenshot', hwnd)), warning: whole.message };
    },
    raise: ({ hwnd }) => host.windows.focus(hwnd).then(() => null),
    async elements({ hwnd }) {
      const all = await contextOf(host).engine.query('listElements', checkHwnd('hwnd', hwnd));
      return all
        .filter(isInView)
        .filter((each) => each.hwnd === hwnd && (each.name.trim() || each.role !== 'generic'))
        .map(({ role, name, bounds }) => ({ role, name: name.trim(), rect: bounds }));
    },
    find: async ({ hwnd, region }) =>
      (await host.locate(hwnd, queryOf(region)).all()).map((match) => (match.hwnd === hwnd ? match.rect : null)),
    async click({ hwnd, region }) {
      const [{ size }, { clientSize }] = [await map.load(), host.windows.get(hwnd)];
      if (region.rect && size && !sameSize(size, clientSize))
        throw new MousewrightError(
          'SIZE_MISMATCH',
          `The client area is ${formatSize(clientSize)}, and the map is for ${formatSize(size)}. Resize the window.`,
        );
      await host.locate(hwnd, queryOf(region)).click({ timeoutMs: TRY_LIMIT_MS, restoreCursor: host.mouse.position() });
      return null;
    },
    code: async ({ region }) =>
      `await host.table(hwnd, await loadTableMap(${quote(map.name)})).click(${quote(region.name)});`,
  };
}
