import type { Hwnd, Size } from '../../contract.js';
import { isInView } from '../../desktop/ports/index.js';
import { isRefusal, toMousewrightError } from '../../errors.js';
import { emptyMap, type RegionLook } from '../../formats/maps/table-map-builder.js';
import { toDataUrl } from '../../formats/pictures/image.js';
import { quote } from '../../formats/source.js';
import type { Table } from '../../host/table.js';
import { contextOf } from '../../host/open.js';
import type { Host } from '../../host/types.js';
import { checkHwnd, checkPoint, checkRect } from '../../validate.js';
import type { MapFile } from './map-file.js';
import type { EditorCalls, RegionRequest } from './page/protocol.js';
import { findPointer, pickElement } from './pick.js';
import { fromDataUrl, takeColor, takePicture } from './pictures.js';

export type Answering = {
  [Name in keyof EditorCalls]: (...request: Parameters<EditorCalls[Name]>) => Promise<ReturnType<EditorCalls[Name]>>;
};

const TRY_LIMIT_MS = 1500;

/** The page's regions as a real table, so that references and `targetsize` work as they will in a program. */
function tableOf(host: Host, { hwnd, size, regions }: RegionRequest): Table {
  const map = { ...emptyMap(), looks: new Map<string, RegionLook>() };
  if (size) map.sizes.set('targetsize', size);
  for (const { name, rect, look } of regions) {
    const { png, ...fields } = look ?? {};
    if (rect) map.regions.set(name, rect);
    if (look) map.looks.set(name, { ...(fields as RegionLook), image: png === undefined ? png : fromDataUrl(png) });
  }
  return host.table(hwnd, map);
}

/** What the page can ask for. */
export function createCalls(host: Host, map: MapFile, chosen: Hwnd | null): Answering {
  const context = contextOf(host);
  const sizeOf = (hwnd: Hwnd | undefined): Size =>
    hwnd && host.windows.isOpen(hwnd) ? host.windows.get(hwnd).clientSize : { width: 0, height: 0 };

  let saving: Promise<unknown> = Promise.resolve();
  /** Saves run one at a time, or two pages could both find the file unchanged. */
  function inTurn<T>(save: () => Promise<T>): Promise<T> {
    const saved = saving.then(save);
    saving = saved.catch(() => {});
    return saved;
  }

  return {
    load: () => map.load(),
    save: ({ revision, regions, hwnd }) => inTurn(() => map.save(revision, regions, sizeOf(hwnd))),
    saveCopy: ({ revision, regions, hwnd }) => inTurn(() => map.saveCopy(revision, regions, sizeOf(hwnd))),
    windows: async () => ({
      chosen,
      windows: host.windows.list().map(({ hwnd, title, processName }) => ({ hwnd, title, processName })),
    }),
    async frame({ hwnd }) {
      const whole = await host.screen.capture({ window: checkHwnd('hwnd', hwnd) }).catch(toMousewrightError);
      if (!isRefusal(whole)) return { png: toDataUrl(whole), warning: '' };
      return { png: toDataUrl(await context.engine.query('opaqueScreenshot', hwnd)), warning: whole.message };
    },
    picture: async ({ hwnd, rect }) =>
      toDataUrl(await takePicture(host, checkHwnd('hwnd', hwnd), checkRect('rect', rect))),
    color: async ({ hwnd, rect }) => takeColor(host, checkHwnd('hwnd', hwnd), checkRect('rect', rect)),
    raise: ({ hwnd }) => host.windows.focus(hwnd).then(() => null),
    async elements({ hwnd }) {
      const all = await context.engine.query('listElements', checkHwnd('hwnd', hwnd));
      return all
        .filter(isInView)
        .filter((each) => each.hwnd === hwnd && (each.name.trim() || each.role !== 'generic'))
        .map(({ role, name, bounds }) => ({ role, name: name.trim(), rect: bounds }));
    },
    pointer: async ({ hwnd }) => findPointer(context, checkHwnd('hwnd', hwnd)),
    pick: async ({ hwnd, at: { pane, ...point } }) =>
      pickElement(context, checkHwnd('hwnd', hwnd), { pane: checkHwnd('pane', pane), ...checkPoint('at', point) }),
    async find(request) {
      const matches = await tableOf(host, request).locate(request.name).all();
      return matches.map(({ hwnd, rect }) => (hwnd === request.hwnd ? rect : null));
    },
    async click(request) {
      const options = { timeoutMs: TRY_LIMIT_MS, restoreCursor: host.mouse.position() };
      await tableOf(host, request).click(request.name, options);
      return null;
    },
    code: async ({ file, name }) => `await host.table(hwnd, await loadTableMap(${quote(file)})).click(${quote(name)});`,
  };
}
