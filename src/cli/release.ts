import { inputBlocked, sendUnchecked, type RawEvent } from '../desktop/ports/index.js';
import { VK } from '../desktop/virtual-keys.js';
import type { Subcommand } from './shared/command.js';
import { whatIsDown, withDesktop } from './shared/devices.js';
import { DESKTOP_FLAGS } from './shared/host-flags.js';

export const release: Subcommand = {
  summary: 'Lift every button and key that a killed process left down',
  flags: DESKTOP_FLAGS,
  run: (args) =>
    withDesktop(args, (desktop) => {
      // Only what is down: the release of a right button that is up opens a context menu.
      const { buttons, codes, names } = whatIsDown(desktop);
      const at = desktop.screen.cursor();
      const lifted = buttons.map((button): RawEvent => ({ type: 'button', button, down: false, at }));
      // Releasing Shift is harmless, and any key makes X11 put back the keycodes that were borrowed for typing.
      const keys = [...new Set([...codes, VK.LeftShift])].map((code): RawEvent => ({ type: 'key', code, down: false }));
      const refused = [...lifted, ...keys].filter((event) => !sendUnchecked(desktop.input, [event]));
      desktop.input.finish();
      if (refused.length > 0) throw inputBlocked('the system refused the releases. Unlock the desktop');
      return {
        lines: [names.length > 0 ? `Released ${names.join(', ')}` : 'Nothing was down'],
        data: { released: names },
      };
    }),
};
