import type { Ipc } from './ipc.js';

const NEWEST_TRIED_MINOR = 10;
const FIRST_SCENE_MINOR = 10;

export interface SwayVersion {
  /** Whether sway stacks surfaces with wlroots' scene graph, which puts a new one at the front of its layer. */
  readonly hasSceneGraph: boolean;
  /** For a version that is newer than any that has been tried: a sentence that says so. */
  readonly untried: string | null;
}

export function readVersion(ipc: Ipc): SwayVersion {
  const { major, minor } = ipc.ask<Record<'major' | 'minor', number>>('version');
  const isAtLeast = (least: number): boolean => major > 1 || minor >= least;
  return {
    hasSceneGraph: isAtLeast(FIRST_SCENE_MINOR),
    untried: isAtLeast(NEWEST_TRIED_MINOR + 1)
      ? `sway ${major}.${minor} is newer than 1.${NEWEST_TRIED_MINOR}, the latest that Mousewright has been tried on`
      : null,
  };
}
