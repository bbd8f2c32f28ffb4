import { existsSync } from 'node:fs';
import type { Hwnd } from '../contract.js';
import { need } from '../desktop/ports/index.js';
import { leaveSignalsToCaller } from '../engine/threads/exit-guard.js';
import { MousewrightError } from '../errors.js';
import { encodePng, type Image } from '../formats/pictures/image.js';
import { freePicturePath, storePicture } from '../formats/pictures/picture-folder.js';
import { badFile } from '../formats/read-file.js';
import { writeAtomically } from '../formats/write-file.js';
import { contextOf } from '../host/open.js';
import type { Host } from '../host/types.js';
import { Recorder } from '../tools/record/recorder.js';
import { ScriptWriter, type Origin } from '../tools/record/script.js';
import type { RecordedStep } from '../tools/record/steps.js';
import { Watcher } from '../tools/record/watcher.js';
import { usageError, type Args, type Subcommand } from './shared/command.js';
import { WINDOW_FLAGS, chooseWindow, hostOptions, windowQuery, withHost } from './shared/host-flags.js';
import { printError } from './shared/output.js';
import { requireWindow } from './shared/region-flags.js';
import { untilStopped } from './shared/stopping.js';

async function openWindow(host: Host, args: Args): Promise<{ hwnd: Hwnd; origin: Origin }> {
  const { command } = args;
  if (command.length === 0) {
    const { hwnd, pid, title } = host.windows.get(chooseWindow(host, args));
    return { hwnd, origin: { title: args.text('title') ?? title, pid } };
  }
  const window = windowQuery(args);
  const { hwnd, pid } = await host.launch(command[0]!, { args: command.slice(1), window });
  return { hwnd, origin: { command, window: window as Record<string, string>, pid } };
}

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** What a person does next can show that their earlier input was part of one step, such as the choice of a menu's item. */
function describeChange(oldLines: number, hasNewLines: boolean): string {
  const old = oldLines === 1 ? 'the step above' : `the ${oldLines} steps above`;
  return hasNewLines
    ? `// In the script, what follows replaces ${old}, now that more is known of what you did.`
    : `// The script no longer needs ${old}.`;
}

/** Gives the function that writes the script anew, and prints its lines from the first that has changed. */
function createWriter(file: string, origin: Origin): (steps: readonly RecordedStep[]) => void {
  const paths = new Map<Image, string>();
  const script = new ScriptWriter(origin, (picture, name) => {
    if (!paths.has(picture)) paths.set(picture, storePicture(file, encodePng(picture), freePicturePath(file, name)));
    return paths.get(picture)!;
  });
  let printed: string[] = [];
  return (steps) => {
    const { lines, source } = script.write(steps);
    writeAtomically(file, source);
    const kept = [...lines, null].findIndex((line, i) => line !== printed[i]);
    if (kept < printed.length) printError([describeChange(printed.length - kept, kept < lines.length)]);
    for (const line of lines.slice(kept)) printError(line.split('\n'));
    printed = lines;
  };
}

export const record: Subcommand = {
  summary: 'Write what you do in a window, or in a program that it launches, as a script, until Ctrl+C',
  command: 'optional',
  flags: { out: { value: 'FILE', help: 'the new script, such as bot.ts' }, ...WINDOW_FLAGS },
  async run(args) {
    if (args.command.length === 0) requireWindow(args);
    else if (args.has('hwnd') || args.has('pid'))
      throw usageError('A program that is yet to start has no --hwnd or --pid. Use --title.');
    const file = args.text('out');
    if (file === undefined) throw usageError('Name the script with --out FILE.ts.');
    if (existsSync(file)) throw badFile(file, 'it exists already. Choose another name, or remove it');
    let steps: readonly RecordedStep[] = [];
    await withHost(hostOptions(args), async (host) => {
      const context = contextOf(host);
      const listener = need(context.desktop, 'listener');
      const { hwnd, origin } = await openWindow(host, args);
      if (listener.hears?.(hwnd) === false)
        throw new MousewrightError(
          'UNSUPPORTED',
          "A native Wayland window's input cannot be heard. Start its program under XWayland.",
        );
      const [write, watcher] = [createWriter(file, origin), new Watcher(context, hwnd)];
      await watcher.refresh();
      const recorder = new Recorder(context.desktop, watcher, (all) => write((steps = all)), {
        hasApp: 'command' in origin,
      });
      recorder.flush();
      const listening = await host.listen((event) => recorder.hear(event));
      const watching = watcher.keepWatching();
      printError([`Recording ${JSON.stringify(host.windows.get(hwnd).title)}. Ctrl+C here ends it.`]);
      try {
        // A launched program has to outlive Ctrl+C, so that the last step's effect can be read.
        await leaveSignalsToCaller(untilStopped(watching));
        watcher.stop();
        await Promise.all([watching, listening.remove()]);
      } finally {
        recorder.flush({ isOver: true });
      }
    });
    const gaps = steps.filter((step) => step.type === 'gap' && !step.harmless).length;
    const warning =
      gaps > 0
        ? [
            `${count(gaps, 'step')} could not be recorded. A replay stops at each call of leftOut, until you write that step.`,
          ]
        : [];
    return {
      lines: [`Wrote ${file}, ${count(steps.length, 'step')}`, ...warning],
      data: { file, steps: steps.length, gaps },
    };
  },
};
