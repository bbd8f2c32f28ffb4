// Wayland tells a program where the pointer is only when it enters a surface of that program. So a clear surface is
// shown and hidden in one write, between whose requests sway handles no input: it can take no press.
import fs from 'node:fs';
import type { Point, Rect } from '../../../contract.js';
import { heightOf, intersect, rectAround, topLeft, widthOf } from '../../../geometry.js';
import { closeDescriptor, memoryFile } from '../../linux/files.js';
import { FIXED_ONE } from '../../wayland/wire.js';
import type { Link } from '../../wayland/link.js';
import type { Output } from '../../wayland/outputs.js';
import type { SwayVersion } from '../version.js';

const WL_COMPOSITOR = { createSurface: 0, createRegion: 1 };
const WL_SURFACE = { destroy: 0, attach: 1, setInputRegion: 5, commit: 6 };
const WL_REGION = { destroy: 0, add: 1, subtract: 2 };
const WL_SEAT = { getPointer: 0 };
const WL_POINTER = { onEnter: 0 };
const LAYER_SHELL = { getLayerSurface: 0 };
const LAYER_SURFACE = {
  setSize: 0,
  setAnchor: 1,
  setZone: 2,
  setMargin: 3,
  ack: 6,
  destroy: 7,
  onConfigure: 0,
};
const VIEWPORTER = { getViewport: 1 };
const VIEWPORT = { destroy: 0, setDestination: 2 };
const TOP_LEFT = 1 | 4;
const IGNORE_PANELS = -1;

/** Up to 1.9, sway puts a new surface at the back of its layer: above the windows, and behind every panel or every overlay. */
const LAYERS = { 'under panels': 2, 'under overlays': 3 };

export type Depth = keyof typeof LAYERS;

interface Sheet {
  readonly rect: Rect;
  readonly surface: number;
  readonly layer: number;
  readonly viewport: number;
  serial: number | null;
}

/** Needs a seat that has a pointer. */
export class Probe {
  private readonly clearPixel: number;
  private entry: { surface: number; at: Point } | null = null;

  constructor(
    private readonly link: Link,
    private readonly version: SwayVersion,
  ) {
    link.make(link.seat, WL_SEAT.getPointer, [], (opcode, read) => {
      if (opcode !== WL_POINTER.onEnter) return;
      read.int();
      this.entry = { surface: read.int(), at: { x: read.int() / FIXED_ONE, y: read.int() / FIXED_ONE } };
    });
    const file = memoryFile();
    fs.ftruncateSync(file, 4);
    this.clearPixel = link.newBuffer(file, { width: 1, height: 1, stride: 4, format: 0 });
    closeDescriptor(file);
  }

  /**
   * The pointer's logical place, if that is in `area` and outside `hole`, and no surface in front of `depth` has the pointer.
   * A program that has the pointer in the hole notices nothing.
   */
  feel(outputs: readonly Output[], depth: Depth, area: Rect | null, hole: Rect | null = null): Point | null {
    const { link } = this;
    const sheets = outputs.flatMap((output) => {
      const rect = area ? intersect(area, output.logical) : output.logical;
      return rect ? this.create(output, rect, depth) : [];
    });
    // With a scene graph, sway looks for the pointer's surface just before a new one shows. A last one, which takes no
    // input, makes it look again. A move would do so too, but could give the focus to another output.
    const extra = this.version.hasSceneGraph
      ? outputs.slice(0, 1).map((output) => this.create(output, rectAround(topLeft(output.logical)), depth))
      : [];
    const all = [...sheets, ...extra];
    this.entry = null;
    try {
      link.sync();
      // Later versions of sway send the size only after the answer.
      if (all.some(({ serial }) => serial === null)) link.sync();
      for (const sheet of sheets) this.show(sheet, hole);
      for (const sheet of extra) this.show(sheet, sheet.rect);
    } finally {
      for (const sheet of all) this.remove(sheet);
      link.flush();
    }
    link.sync();
    const { surface, at } = (this.entry as Probe['entry']) ?? {};
    const entered = sheets.find((sheet) => sheet.surface === surface);
    return entered ? { x: entered.rect.left + at!.x, y: entered.rect.top + at!.y } : null;
  }

  private create(output: Output, rect: Rect, depth: Depth): Sheet {
    const { link } = this;
    const { id } = link.output(output.name);
    const surface = link.make(link.global('wl_compositor'), WL_COMPOSITOR.createSurface);
    const viewport = link.make(link.global('wp_viewporter'), VIEWPORTER.getViewport, [surface]);
    const shell = link.global('zwlr_layer_shell_v1');
    const layer = link.make(
      shell,
      LAYER_SHELL.getLayerSurface,
      [surface, id, LAYERS[depth], 'mousewright'],
      (opcode, read) => {
        if (opcode === LAYER_SURFACE.onConfigure) sheet.serial = read.int();
      },
    );
    const sheet: Sheet = { rect, surface, layer, viewport, serial: null };
    link.tell(layer, LAYER_SURFACE.setSize, widthOf(rect), heightOf(rect));
    link.tell(layer, LAYER_SURFACE.setAnchor, TOP_LEFT);
    link.tell(layer, LAYER_SURFACE.setZone, IGNORE_PANELS);
    link.tell(layer, LAYER_SURFACE.setMargin, rect.top - output.logical.top, 0, 0, rect.left - output.logical.left);
    link.tell(surface, WL_SURFACE.commit);
    return sheet;
  }

  private show({ rect, surface, layer, viewport, serial }: Sheet, hole: Rect | null): void {
    const { link } = this;
    if (serial === null) return;
    const region = link.make(link.global('wl_compositor'), WL_COMPOSITOR.createRegion);
    link.tell(region, WL_REGION.add, 0, 0, widthOf(rect), heightOf(rect));
    if (hole)
      link.tell(region, WL_REGION.subtract, hole.left - rect.left, hole.top - rect.top, widthOf(hole), heightOf(hole));
    link.tell(surface, WL_SURFACE.setInputRegion, region);
    link.tell(region, WL_REGION.destroy);
    link.tell(layer, LAYER_SURFACE.ack, serial);
    link.tell(viewport, VIEWPORT.setDestination, widthOf(rect), heightOf(rect));
    link.tell(surface, WL_SURFACE.attach, this.clearPixel, 0, 0);
    link.tell(surface, WL_SURFACE.commit);
  }

  private remove({ surface, layer, viewport }: Sheet): void {
    const { link } = this;
    // sway looks for the pointer's surface again while this one still counts as shown.
    const nowhere = link.make(link.global('wl_compositor'), WL_COMPOSITOR.createRegion);
    link.tell(surface, WL_SURFACE.setInputRegion, nowhere);
    link.tell(nowhere, WL_REGION.destroy);
    link.tell(surface, WL_SURFACE.commit);
    link.tell(layer, LAYER_SURFACE.destroy);
    link.tell(viewport, VIEWPORT.destroy);
    link.tell(surface, WL_SURFACE.destroy);
  }
}
