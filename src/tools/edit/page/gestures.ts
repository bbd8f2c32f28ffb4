import { byId, hex } from './dom.js';
import type { Finder } from './finder.js';
import type { Live } from './live.js';
import type { Model, Region } from './model.js';
import type { Picker } from './picker.js';
import type { Edges } from './protocol.js';
import type { AimTarget, View } from './view.js';

type Edge = keyof Edges;

const ALL: readonly Edge[] = ['left', 'top', 'right', 'bottom'];
const GRIP_PX = 5;
const ARROWS: Record<string, AimTarget> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export const ordered = ({ left, top, right, bottom }: Edges): Edges => ({
  left: Math.min(left, right),
  top: Math.min(top, bottom),
  right: Math.max(left, right),
  bottom: Math.max(top, bottom),
});

export const areaOf = ({ left, top, right, bottom }: Edges): number =>
  (Math.abs(right - left) + 1) * (Math.abs(bottom - top) + 1);

export function holds(rect: Edges, { x, y }: AimTarget, margin: number = 0): boolean {
  const { left, top, right, bottom } = ordered(rect);
  return x >= left - margin && x < right + 1 + margin && y >= top - margin && y < bottom + 1 + margin;
}

/** A region that runs backwards, as a drag's can, keeps its direction when it is only moved. */
function shifted(rect: Edges, edges: readonly Edge[], { x, y }: AimTarget): Edges {
  const moved = Object.fromEntries(
    ALL.map((edge, i) => [edge, rect[edge] + (edges.includes(edge) ? [x, y][i % 2]! : 0)]),
  ) as Edges;
  return rect.left > rect.right || rect.top > rect.bottom ? moved : ordered(moved);
}

/** The edges that a press would take hold of. A small region is only moved from inside. */
function gripped(rect: Edges, spot: AimTarget, reach: number): Edge[] {
  if (!holds(rect, spot, reach)) return [];
  const inner = Math.min(reach, (Math.abs(rect.right - rect.left) + 1) / 4, (Math.abs(rect.bottom - rect.top) + 1) / 4);
  const { left, top, right, bottom } = ordered(rect);
  const gaps = [spot.x - left, spot.y - top, right + 1 - spot.x, bottom + 1 - spot.y];
  const backwards = [rect.left > rect.right, rect.top > rect.bottom];
  return ALL.flatMap((edge, i) => (gaps[i]! >= inner ? [] : backwards[i % 2] ? ALL[(i + 2) % 4]! : edge));
}

const pixelOf = ({ x, y }: AimTarget): AimTarget => ({ x: Math.floor(x), y: Math.floor(y) });

export function attachGestures(model: Model, live: Live, view: View, finder: Finder, picker: Picker): void {
  const { canvas } = view;
  let follow: ((event: PointerEvent) => void) | null = null;

  const chosenRect = (): Edges | undefined => model.selected && finder.placesOf(model.selected)[0];
  function gripAt(spot: AimTarget): Edge[] {
    const rect = chosenRect();
    return rect ? gripped(rect, spot, GRIP_PX / view.zoom) : [];
  }
  const regionAt = (spot: AimTarget): { region: Region; rect: Edges } | undefined =>
    model.regions
      .flatMap((region) => finder.placesOf(region).map((rect) => ({ region, rect })))
      .filter(({ rect }) => holds(rect, spot, 1 / view.zoom))
      .sort((a, b) => areaOf(a.rect) - areaOf(b.rect))[0];

  function startEditing(press: PointerEvent): ((event: PointerEvent) => void) | null {
    if (!model.commitFields()) return null;
    const [spot, start] = [view.spotOf(press), pixelOf(view.spotOf(press))];
    // A drag gives its place to a chosen region that has none. A mere click goes on to choose as ever.
    const placeless = model.selected && finder.lacksPlace(model.selected) ? model.selectedId : null;
    const grip = press.altKey ? [] : gripAt(spot);
    const pressed = press.altKey ? undefined : regionAt(spot);
    if (grip.length === 0) model.select(pressed?.region.id ?? null);
    const origin = placeless !== null ? undefined : grip.length > 0 ? chosenRect() : pressed?.rect;
    let begun = false;
    return (event) => {
      const { x, y } = pixelOf(view.spotOf(event));
      if (!(begun ||= Math.hypot(event.offsetX - press.offsetX, event.offsetY - press.offsetY) > 2)) return;
      const rect = origin
        ? shifted(origin, grip.length > 0 ? grip : ALL, { x: x - start.x, y: y - start.y })
        : ordered({ left: start.x, top: start.y, right: x, bottom: y });
      if (placeless !== null) model.select(placeless);
      if (model.selected) model.place(rect, press);
      else model.add(rect, press);
    };
  }

  function showPointer(spot: AimTarget): void {
    const { x, y } = pixelOf(spot);
    const color = live.colorAt(x, y);
    byId('pointer').textContent = `${x}, ${y}${color === null ? '' : ` · ${hex(color)}`}`;
    byId('swatch').style.background = color === null ? 'none' : hex(color);
    const compass = gripAt(spot)
      .map((edge) => 'wnes'[ALL.indexOf(edge)]!)
      .sort((a) => ('ns'.includes(a) ? -1 : 1));
    if (picker.isOn) canvas.style.cursor = 'default';
    else if (!follow)
      canvas.style.cursor = compass.length > 0 ? `${compass.join('')}-resize` : regionAt(spot) ? 'move' : 'crosshair';
  }

  canvas.addEventListener('pointerdown', (press) => {
    canvas.setPointerCapture(press.pointerId);
    if (press.button !== 0) follow = ({ movementX, movementY }) => view.pan(movementX, movementY);
    else if (picker.isOn) picker.pointAt(view.spotOf(press), 'press');
    else follow = startEditing(press);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (follow) follow(event);
    else if (picker.isOn) picker.pointAt(view.spotOf(event), 'move');
    showPointer(view.spotOf(event));
  });
  canvas.addEventListener('lostpointercapture', () => (follow = null));
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  canvas.addEventListener('wheel', (event) => {
    event.preventDefault();
    view.zoomBy(-Math.sign(event.deltaY), event);
  });
  canvas.addEventListener('keydown', (event) => {
    const [step, rect] = [ARROWS[event.key], chosenRect()];
    if (!step || !rect || !model.commitFields()) return;
    event.preventDefault();
    model.place(shifted(rect, event.shiftKey ? ['right', 'bottom'] : ALL, step), `nudge ${model.selectedId}`);
  });
}
