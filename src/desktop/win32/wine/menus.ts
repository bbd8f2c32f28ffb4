// Wine 8 lets no process read another's menus. So the labels come from the program's file, and each is drawn as Wine
// draws it and looked for in the menu's pixels. An item that a program adds as it runs is not found.
import koffi from 'koffi';
import type { Hwnd, Rect } from '../../../contract.js';
import { cropImage, fromBgra, type Image } from '../../../formats/pictures/image.js';
import { heightOf, rectAt, shift, topLeft, widthOf } from '../../../geometry.js';
import { searchPicture } from '../../../vision/find.js';
import { labelsOf, type MenuItem } from '../elements/menu-items.js';
import { drawPixels, withMemoryDc, withObject } from '../graphics/bitmap.js';
import { copyFrom } from '../graphics/capture.js';
import { callbackType, gdi32, kernel32, readRect, user32 } from '../libs/index.js';
import { pidOf, programFile } from '../windows/processes.js';
import { isWine } from './detect.js';

const RT_MENU = 4;
const LOAD_LIBRARY_AS_DATAFILE = 0x2;
const SPI_GETNONCLIENTMETRICS = 0x29;
const METRICS = { bytes: 504, menuFontAt: 224 };
const DT_SINGLELINE = 0x20;
const DT_CALCRECT = 0x400;
const ETO_OPAQUE = 0x2;
const TRANSPARENT = 1;
const COLOR = { menu: 4, menuText: 7, highlight: 13, highlightText: 14, menuHighlight: 29, menuBar: 30 };
/** A greyed label has these whatever the theme. */
const [GREY, WHITE] = [0x808080, 0xffffff];
/** Wider than a space, so that "Save" is not found in "Save as". */
const MARGIN_PX = 6;
const TOLERANCE = 24;

interface Style {
  readonly background: number;
  /** The colours to draw in, each with its offset. */
  readonly strokes: readonly (readonly [color: number, offsetPx: number])[];
  readonly enabled: boolean;
}

function currentStyles(): Style[] {
  const colorsOf = (...indexes: number[]): number[] => [...new Set(indexes.map((index) => user32.GetSysColor(index)))];
  return [
    ...colorsOf(COLOR.menu, COLOR.menuBar).flatMap((background): Style[] => [
      { background, strokes: [[user32.GetSysColor(COLOR.menuText), 0]], enabled: true },
      {
        background,
        strokes: [
          [WHITE, 1],
          [GREY, 0],
        ],
        enabled: false,
      },
    ]),
    ...colorsOf(COLOR.highlight, COLOR.menuHighlight).flatMap((background): Style[] => [
      { background, strokes: [[user32.GetSysColor(COLOR.highlightText), 0]], enabled: true },
      { background, strokes: [[GREY, 0]], enabled: false },
    ]),
  ];
}

interface StoredLabel {
  readonly label: string;
  readonly shortcut: string;
  readonly onBar: boolean;
}

/** A label and its shortcut in one style, each with a margin on both sides. */
interface Likeness {
  readonly picture: Image;
  readonly shortcut: Image | null;
  readonly enabled: boolean;
}

type Likenesses = StoredLabel & { readonly pictures: readonly Likeness[] };

const ENUM_RESOURCE = callbackType('i:hhhh');

function storedLabels(file: string): StoredLabel[] {
  const module = kernel32.LoadLibraryExW(file, 0, LOAD_LIBRARY_AS_DATAFILE);
  if (!module) return [];
  const found = new Map<string, StoredLabel>();
  function collect(menu: number, onBar: boolean): void {
    labelsOf(menu).forEach((whole, i) => {
      const [label = '', shortcut = ''] = whole.split(/[\t\b]/);
      if (label.trim())
        found.set(`${onBar} ${label}`, {
          label,
          shortcut: shortcut || (found.get(`${onBar} ${label}`)?.shortcut ?? ''),
          onBar,
        });
      collect(user32.GetSubMenu(menu, i), false);
    });
  }
  const callback = koffi.register((_module: number, _type: number, name: number) => {
    const menu = user32.LoadMenuW(module, name);
    collect(menu, true);
    return user32.DestroyMenu(menu) || 1;
  }, ENUM_RESOURCE);
  kernel32.EnumResourceNamesW(module, RT_MENU, callback, 0);
  koffi.unregister(callback);
  kernel32.FreeLibrary(module);
  return [...found.values()];
}

function drawLabel(dc: number, label: string, { background, strokes }: Style): Image {
  const box = new Int32Array(4);
  user32.DrawTextW(dc, label, label.length, box, DT_CALCRECT | DT_SINGLELINE);
  const size = { width: box[2]! + 2 * MARGIN_PX, height: box[3]! };
  const pixels = drawPixels(dc, size, () => {
    gdi32.SetBkColor(dc, background);
    gdi32.ExtTextOutW(dc, 0, 0, ETO_OPAQUE, Int32Array.of(0, 0, size.width, size.height), '', 0, null);
    gdi32.SetBkMode(dc, TRANSPARENT);
    for (const [color, offsetPx] of strokes) {
      gdi32.SetTextColor(dc, color);
      user32.DrawTextW(
        dc,
        label,
        label.length,
        Int32Array.of(MARGIN_PX + offsetPx, offsetPx, size.width, size.height + 1),
        DT_SINGLELINE,
      );
    }
  });
  return fromBgra(pixels, size, { format: 'bgra', threshold: 0 });
}

let known: { file: string; likenesses: Likenesses[] } | undefined;

function likenessesOf(file: string): Likenesses[] {
  if (known?.file === file) return known.likenesses;
  const metrics = Buffer.alloc(METRICS.bytes);
  metrics.writeUInt32LE(METRICS.bytes);
  user32.SystemParametersInfoW(SPI_GETNONCLIENTMETRICS, METRICS.bytes, metrics, 0);
  const styles = currentStyles();
  const likenesses = withMemoryDc((dc) =>
    withObject(dc, gdi32.CreateFontIndirectW(metrics.subarray(METRICS.menuFontAt)), () =>
      storedLabels(file).map((item) => ({
        ...item,
        pictures: styles.map((style) => ({
          picture: drawLabel(dc, item.label, style),
          shortcut: item.shortcut ? drawLabel(dc, item.shortcut, style) : null,
          enabled: style.enabled,
        })),
      })),
    ),
  );
  return (known = { file, likenesses }).likenesses;
}

/** A menu's widest label is followed by its shortcut within the margin. */
function placesOf(image: Image, { picture, shortcut }: Likeness): Rect[] {
  const find = (part: Image): Rect[] => searchPicture(image, part, { tolerance: TOLERANCE }).places;
  const cut = (whole: Image, left: number, right: number): Image =>
    cropImage(whole, { left, top: 0, right: whole.width - 1 - right, bottom: whole.height - 1 })!;
  const places = find(picture);
  if (places.length > 0 || !shortcut) return places;
  const follows = (label: Rect, { left, top }: Rect): boolean =>
    top === label.top && left > label.right && left <= label.right + MARGIN_PX + 1;
  return find(cut(picture, 0, MARGIN_PX)).filter((label) =>
    find(cut(shortcut, MARGIN_PX, 0)).some((rect) => follows(label, rect)),
  );
}

/** Under Wine, the items that a menu or a window's menu bar shows. Call it under the window's DPI context. */
export function recogniseItems(hwnd: Hwnd, { isPopup }: { isPopup: boolean }): MenuItem[] {
  if (!isWine()) return [];
  const [outer, corner] = [new Int32Array(4), new Int32Array(2)];
  if (!user32.GetWindowRect(hwnd, outer) || !user32.ClientToScreen(hwnd, corner)) return [];
  const bounds = readRect(outer);
  const size = { width: widthOf(bounds), height: isPopup ? heightOf(bounds) : corner[1]! - bounds.top };
  if (size.width < 1 || size.height < 1) return [];
  const image = {
    ...size,
    format: 'bgra',
    data: copyFrom(hwnd, rectAt({ x: 0, y: 0 }, size), user32.GetWindowDC),
  } as const;
  return likenessesOf(programFile(pidOf(hwnd)))
    .filter(({ onBar }) => onBar !== isPopup)
    .flatMap(({ label, pictures }) =>
      pictures.flatMap((likeness) =>
        placesOf(image, likeness).map((rect) => ({
          label,
          enabled: likeness.enabled,
          rect: shift(rect, topLeft(bounds)),
        })),
      ),
    )
    .sort((a, b) => a.rect.top - b.rect.top || a.rect.left - b.rect.left);
}
