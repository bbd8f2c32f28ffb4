import { existsSync } from 'node:fs';
import { need } from '../desktop/ports/index.js';
import { MousewrightError } from '../errors.js';
import { encodePng } from '../formats/pictures/image.js';
import { storePicture } from '../formats/pictures/picture-folder.js';
import { badFile } from '../formats/read-file.js';
import { writeAtomically } from '../formats/write-file.js';
import { contextOf } from '../host/open.js';
import { Recorder } from '../tools/record/recorder.js';
import { ScriptWriter } from '../tools/record/script.js';
import { Watcher } from '../tools/record/watcher.js';
import { usageError, type Subcommand } from './shared/command.js';
import { WINDOW_FLAGS, chooseWindow, hostOptions, withHost } from './shared/host-flags.js';
import { printable } from './shared/output.js';
import { requireWindow } from './shared/region-flags.js';
import { untilStopped } from './shared/stopping.js';

export const record: Subcommand = {
  summary: 'Write what you do in a window as a script, until Ctrl+C',
  flags: { out: { value: 'FILE', help: 'the new script, such as bot.ts' }, ...WINDOW_FLAGS },
  async run(args) {
    requireWindow(args);
    const file = args.text('out');
    if (file === undefined) throw usageError('Name the script with --out FILE.ts.');
    if (existsSync(file)) throw badFile(file, 'it exists already. Choose another name, or remove it');
    let steps = 0;
    await withHost(hostOptions(args), async (host) => {
      const [hwnd, context] = [chooseWindow(host, args), contextOf(host)];
      if (need(context.desktop, 'listener').hears?.(hwnd) === false)
        throw new MousewrightError(
          'UNSUPPORTED',
          "A native Wayland window's input cannot be heard. Start its program under XWayland.",
        );
      const title = args.text('title') ?? host.windows.get(hwnd).title;
      const script = new ScriptWriter(title, (picture) => storePicture(file, encodePng(picture)));
      const watcher = new Watcher(context, hwnd);
      const recorder = new Recorder(context.desktop, watcher, (step) => {
        for (const line of script.add(step)) console.error(line);
        writeAtomically(file, script.source);
        steps++;
      });
      await watcher.takeOverview();
      writeAtomically(file, script.source);
      const listening = await host.listen((event) => recorder.hear(event));
      const looking = watcher.keepLooking();
      console.error(printable(`Recording ${JSON.stringify(title)}. Ctrl+C here ends it.`));
      try {
        await untilStopped(looking);
        watcher.stop();
        await Promise.all([looking, listening.remove()]);
      } finally {
        recorder.flush();
      }
    });
    return { lines: [`Wrote ${file}, ${steps} step(s)`], data: { file, steps } };
  },
};
