import { encodePng } from '../formats/pictures/image.js';
import { formatSize } from '../geometry.js';
import { checkRect } from '../validate.js';
import { rectFlag, usageError, type Subcommand } from './shared/command.js';
import { WINDOW_FLAGS, chooseWindow, hostOptions, namesWindow, withHost } from './shared/host-flags.js';
import { save } from './shared/output.js';

export const capture: Subcommand = {
  summary: 'Save a window, the screen or a part of either as PNG',
  flags: {
    out: { value: 'FILE', help: 'the file to write' },
    rect: { value: 'L,T,R,B', help: "the part, in the window's client coordinates or the screen's" },
    ...WINDOW_FLAGS,
  },
  async run(args) {
    const [file, rect] = [args.text('out'), rectFlag(args, 'rect')];
    if (file === undefined) throw usageError('Name the file with --out FILE.png.');
    if (rect) checkRect('--rect', rect);
    const image = await withHost(hostOptions(args), (host) =>
      host.screen.capture({ rect, window: namesWindow(args) ? chooseWindow(host, args) : undefined }),
    );
    await save(file, encodePng(image));
    return { lines: [`Wrote ${file}, ${formatSize(image)}`], data: { file, width: image.width, height: image.height } };
  },
};
