import type { Hwnd, Size } from '../../contract.js';
import { infoOf, isInView, need, unlessGone } from '../../desktop/ports/index.js';
import { MousewrightError } from '../../errors.js';
import { emptyMap, type RegionLook } from '../../formats/maps/table-map-builder.js';
import { toDataUrl } from '../../formats/pictures/image.js';
import { quote } from '../../formats/source.js';
import type { Table } from '../../host/table.js';
import { contextOf } from '../../host/open.js';
import type { Host } from '../../host/types.js';
import { checkHwnd, checkInteger, checkPoint, checkRect, show } from '../../validate.js';
import type { MapFile } from './map-file.js';
import type { EditorCalls, InWindow, RegionRequest } from './page/protocol.js';
import { findPointer, pickElement } from './pick.js';
import { fromDataUrl, takeColor, takeFrame, takePicture } from './pictures.js';

export type Answering = {
  [Name in keyof EditorCalls]: (...request: Parameters<EditorCalls[Name]>) => Promise<ReturnType<EditorCalls[Name]>>;
};

const TRY_LIMIT_MS = 1500;
const MAX_SIDE_PX = 32_767;

const checkSize = (size: Size | null | undefined): Size | null =>
  size
    ? {
        width: checkInteger('width', size.width, 1, MAX_SIDE_PX),
        height: checkInteger('height', size.height, 1, MAX_SIDE_PX),
      }
    : null;

/** The page's regions as a real table, so that references and `targetsize` work as they will in a program. */
function tableOf(host: Host, { hwnd, size, regions }: RegionRequest): Table {
  const map = { ...emptyMap(), looks: new Map<string, RegionLook>() };
  if (size) map.sizes.set('targetsize', size);
  for (const { name, rect, look } of regions) {
    const { png, ...fields } = look ?? {};
    if (look?.picture !== undefined && png === undefined)
      throw new Error(`The picture file of ${show(name)} cannot be read.`);
    if (rect) map.regions.set(name, rect);
    if (look) map.looks.set(name, { ...(fields as RegionLook), image: png === undefined ? png : fromDataUrl(png) });
  }
  return host.table(hwnd, map);
}

/** What the page can ask for. */
export function createCalls(host: Host, map: MapFile, chosen: Hwnd | null): Answering {
  const context = contextOf(host);
  const windows = need(context.desktop, 'windows');
  const first = chosen === null ? null : { hwnd: chosen, pid: host.windows.get(chosen).pid };

  /** The next program can get a closed window's id, so a request names the window's process too. */
  const hasClosed = ({ hwnd, pid }: InWindow): boolean =>
    !windows.exists(checkHwnd('hwnd', hwnd)) || (!!pid && (unlessGone(() => windows.ownerOf?.(hwnd)) ?? pid) !== pid);

  const inOpenWindow =
    <Request extends InWindow, Answer>(answer: (request: Request) => Promise<Answer>) =>
    async (request: Request): Promise<Answer> => {
      if (hasClosed(request)) throw new MousewrightError('WINDOW_GONE', 'The window has closed.');
      return answer(request);
    };

  let saving: Promise<unknown> = Promise.resolve();
  /** Saves run one at a time, or two pages could both find the file unchanged. */
  function inTurn<T>(save: () => Promise<T>): Promise<T> {
    const saved = saving.then(save);
    saving = saved.catch(() => {});
    return saved;
  }

  return {
    load: () => map.load(),
    save: ({ revision, regions, size }) => inTurn(() => map.save(revision, regions, checkSize(size))),
    saveCopy: ({ revision, regions, size }) => inTurn(() => map.saveCopy(revision, regions, checkSize(size))),
    keepDraft: async ({ revision, text }) => (map.keepDraft(revision, text), null),
    async windows() {
      const open = first && !hasClosed(first) ? [first.hwnd] : [];
      const listed = infoOf(windows, [...new Set([...windows.list(), ...open])]);
      return {
        chosen: open[0] ?? null,
        windows: listed.map(({ hwnd, pid, title, processName }) => ({ hwnd, pid, title, processName })),
      };
    },
    frame: async (request) => (hasClosed(request) ? null : takeFrame(host, request.hwnd)),
    picture: inOpenWindow(async ({ hwnd, rect }) => toDataUrl(await takePicture(host, hwnd, checkRect('rect', rect)))),
    color: inOpenWindow(async ({ hwnd, rect }) => takeColor(host, hwnd, checkRect('rect', rect))),
    raise: inOpenWindow(({ hwnd }) => host.windows.focus(hwnd).then(() => null)),
    elements: inOpenWindow(async ({ hwnd }) => {
      const all = await context.engine.query('listElements', hwnd);
      return all
        .filter(isInView)
        .filter((each) => each.hwnd === hwnd && (each.name.trim() || each.role !== 'generic'))
        .map(({ role, name, bounds }) => ({ role, name: name.trim(), rect: bounds }));
    }),
    pointer: inOpenWindow(async ({ hwnd }) => findPointer(context, hwnd)),
    pick: inOpenWindow(async ({ hwnd, at: { pane, ...point } }) =>
      pickElement(context, hwnd, { pane: checkHwnd('pane', pane), ...checkPoint('at', point) }),
    ),
    find: inOpenWindow(async (request) => {
      const matches = await tableOf(host, request).locate(request.name).all();
      return matches.map(({ hwnd, rect }) => (hwnd === request.hwnd ? rect : null));
    }),
    click: inOpenWindow(async (request) => {
      const options = { timeoutMs: TRY_LIMIT_MS, restoreCursor: host.mouse.position() };
      await tableOf(host, request).click(request.name, options);
      return null;
    }),
    code: async ({ file, name }) => `await host.table(hwnd, await loadTableMap(${quote(file)})).click(${quote(name)});`,
  };
}
