import { MouseButton, NO_CURSOR_RESTORE, dragEnds, type Point, type Rect } from '../../contract.js';
import type { SurfaceEvent } from '../../desktop/ports/index.js';
import { contains, formatPoint, formatRect, rectAround, samePoint } from '../../geometry.js';
import { BUTTONS, DOT, PRACTICE_SIZE, SLIDER } from '../../tools/practice/layout.js';

/** The effects of one call: the events that the window received, and the state that the plugin left before the host tidied up. */
export interface Observation {
  readonly events: readonly SurfaceEvent[];
  readonly cursorAfter: Point;
  /** Where the button came up, on the screen. */
  readonly releasedAt: Point | null;
  readonly buttonsDown: readonly MouseButton[];
}

/** A newly started plugin and its window. */
export interface Trial {
  click(rect: Rect, options?: { button?: MouseButton; clicks?: number; restoreCursor?: Point }): Promise<Observation>;
  drag(rect: Rect, options?: { restoreCursor?: Point }): Promise<Observation>;
  /** Whether the plugin has the optional method `planPath`. */
  readonly plansPaths: boolean;
  /** Moves as `host.mouse` does, from one screen point to the next, and gives the events of the whole desktop. */
  move(points: readonly Point[], options: { dragging: boolean }): Promise<readonly unknown[]>;
  /** Screen points that the cursor can be restored to. */
  readonly places: readonly Point[];
}

export interface Case {
  readonly name: string;
  readonly needsSeed?: boolean;
  /** Throws what is wrong, or says what was seen. `restart` gives the plugin anew, with the same seed. */
  run(trial: Trial, restart: () => Promise<Trial>): Promise<string>;
}

function expect(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}

const buttonEvents = (events: readonly SurfaceEvent[]): Extract<SurfaceEvent, { button: unknown }>[] =>
  events.filter((event) => event.type !== 'move');
const story = (events: readonly SurfaceEvent[]): string =>
  buttonEvents(events)
    .map(({ type, button }) => `${type} ${button}`)
    .join(', ');

const CORNER = rectAround({ x: PRACTICE_SIZE.width - 1, y: PRACTICE_SIZE.height - 1 });
const REGIONS: Rect[] = [
  ...Object.values(BUTTONS),
  DOT,
  rectAround({ x: 0, y: 0 }),
  CORNER,
  SLIDER,
  { left: 20, top: 80, right: 21, bottom: 300 },
];
const DRAGS: Rect[] = [
  SLIDER,
  { left: 500, top: 300, right: 99, bottom: 341 },
  { left: 300, top: 280, right: 301, bottom: 280 },
  { left: 600, top: 280, right: 700, bottom: 280 },
];
/** Screen points that are far apart, a pixel apart and the same; in line and not; in corners and on the left monitor. */
const ROUTE: Point[] = [
  { x: 200, y: 200 },
  { x: 1500, y: 900 },
  { x: 1501, y: 900 },
  { x: 1501, y: 900 },
  { x: 1501, y: 93 },
  { x: 1488, y: 100 },
  { x: 1387, y: 100 },
  { x: 0, y: 0 },
  { x: 1919, y: 1079 },
  { x: -1, y: 300 },
  { x: -1280, y: 1023 },
  { x: -333, y: 47 },
];
const ROUNDS = 4;

export const CASES: readonly Case[] = [
  {
    name: 'inside the rect',
    async run(trial) {
      for (const rect of Array.from({ length: ROUNDS }, () => REGIONS).flat()) {
        const presses = buttonEvents((await trial.click(rect)).events);
        expect(presses.length > 0, `the window got no press in ${formatRect(rect)}`);
        for (const press of presses)
          expect(contains(rect, press), `${formatPoint(press)} is outside ${formatRect(rect)}`);
      }
      return `${ROUNDS * REGIONS.length} clicks, one-pixel regions among them`;
    },
  },
  {
    name: 'button',
    async run(trial) {
      for (const button of [MouseButton.Left, MouseButton.Middle, MouseButton.Right]) {
        const got = story((await trial.click(BUTTONS.one, { button })).events);
        expect(got === `down ${button}, up ${button}`, `button ${button} arrived as: ${got || 'nothing'}`);
      }
      return 'left, middle and right';
    },
  },
  {
    name: 'count',
    async run(trial) {
      for (const [i, clicks] of [1, 2, 3].entries()) {
        const { events } = await trial.click(Object.values(BUTTONS)[i]!, { clicks });
        const presses = events.filter(({ type }) => type === 'down');
        expect(presses.length === clicks, `${clicks} click(s) arrived as ${presses.length}`);
        const last = presses.at(-1)!;
        // Only the simulated desktop counts for its windows.
        const together =
          'clickCount' in last
            ? last.clickCount === clicks
            : Math.hypot(last.x - presses[0]!.x, last.y - presses[0]!.y) <= 2;
        expect(together, `${clicks} clicks were too far apart, in time or in place, to count as one multiple click`);
      }
      return 'single, double and triple';
    },
  },
  {
    name: 'drag ends',
    async run(trial) {
      for (const rect of DRAGS) {
        const { from, to } = dragEnds(rect);
        const { events } = await trial.drag(rect);
        expect(story(events) === 'down 0, up 0', `a drag arrived as: ${story(events) || 'nothing'}`);
        const [down, up] = buttonEvents(events) as [SurfaceEvent, SurfaceEvent];
        expect(
          samePoint(down, from) && samePoint(up, to),
          `${formatPoint(from)} to ${formatPoint(to)} arrived as ${formatPoint(down)} to ${formatPoint(up)}`,
        );
      }
      return 'both ways, one pixel long, and out of the window';
    },
  },
  {
    name: 'restoring',
    async run(trial) {
      const restored = new Set<boolean>();
      for (const restoreCursor of [...trial.places, NO_CURSOR_RESTORE]) {
        for (const act of [trial.click, trial.drag]) {
          const { cursorAfter, releasedAt } = await act(SLIDER, { restoreCursor });
          const stayed = releasedAt !== null && samePoint(cursorAfter, releasedAt);
          const wanted = restoreCursor !== NO_CURSOR_RESTORE;
          expect(
            stayed || (wanted && samePoint(cursorAfter, restoreCursor)),
            `with restoreCursor ${formatPoint(restoreCursor)}, it left the cursor at ${formatPoint(cursorAfter)}`,
          );
          if (wanted) restored.add(!stayed);
        }
      }
      expect(restored.size === 1, 'it restores the cursor only sometimes. Only the pair (-1, -1) means none');
      return restored.has(true) ? 'the plugin restores the cursor' : 'the plugin leaves restoring to the host';
    },
  },
  {
    name: 'nothing left down',
    async run(trial) {
      for (const act of [trial.click, trial.drag])
        expect((await act(SLIDER)).buttonsDown.length === 0, 'it left a button down');
      return 'after a click and after a drag';
    },
  },
  {
    name: 'planned paths',
    async run(trial) {
      if (!trial.plansPaths) return 'the plugin has no planPath, so host.mouse moves at once';
      // The host itself refuses a path that is malformed, or that does not end at its goal.
      for (let round = 0; round < ROUNDS; round++)
        for (const dragging of [false, true]) await trial.move(ROUTE, { dragging });
      return `${2 * ROUNDS * ROUTE.length} moves and drags, from no length to across two monitors`;
    },
  },
  {
    name: 'repeatable from a seed',
    needsSeed: true,
    async run(trial, restart) {
      async function record({ click, drag, move, plansPaths }: Trial): Promise<string> {
        const seen: unknown[] = [];
        for (const rect of REGIONS) seen.push(await click(rect));
        seen.push(await drag(SLIDER));
        if (plansPaths) for (const dragging of [false, true]) seen.push(await move(ROUTE, { dragging }));
        return JSON.stringify(seen);
      }
      expect(
        (await record(trial)) === (await record(await restart())),
        'two runs from one seed differ. Use context.random, and no clock',
      );
      return 'the same events at the same times, twice';
    },
  },
];
