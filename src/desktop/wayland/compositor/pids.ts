// A program that has its connection from the compositor, as GNOME's file manager and portal have, shows the compositor's process id.
import type { Ask, Requests, Scene, Surface } from './protocol.js';

/** Gives such a window the process that owns its name on the session bus, or else none. */
export function withOwnPids(
  ask: Ask<Requests>,
  compositorPid: number | null,
  pidOf: (busName: string) => number | null,
): Ask<Requests> {
  /** A connection's name is never used again. */
  const pids = new Map<string, number | null>();

  function ownPidOf(surface: Surface, all: readonly Surface[]): number | null {
    const { busName, parent } = surface;
    const owner = busName ? undefined : all.find(({ hwnd }) => hwnd === parent);
    if (owner?.pid === compositorPid)
      return ownPidOf(
        owner,
        all.filter((each) => each !== surface),
      );
    if (busName && !pids.has(busName)) pids.set(busName, pidOf(busName));
    return busName ? pids.get(busName)! : null;
  }

  const mend = (scene: Scene): Scene => ({
    ...scene,
    surfaces: scene.surfaces.map((each) =>
      each.pid === compositorPid ? { ...each, pid: ownPidOf(each, scene.surfaces) } : each,
    ),
  });
  const askAndMend = (type: keyof Requests, request: never): unknown =>
    type === 'scene' ? mend(ask(type, request)) : ask(type, request);
  return compositorPid === null ? ask : (askAndMend as Ask<Requests>);
}
