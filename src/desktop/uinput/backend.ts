import fs from 'node:fs';
import { MousewrightError } from '../../errors.js';
import { invalid } from '../../validate.js';
import type { Backend } from '../ports/index.js';
import { UINPUT_PATH, type UinputAddress } from './address.js';

const RULE =
  'KERNEL=="uinput", SUBSYSTEM=="misc", TAG+="uaccess", GROUP="input", MODE="0660", OPTIONS+="static_node=uinput"';
const ACCESS = `Run "modprobe uinput", put the udev rule ${RULE} in /etc/udev/rules.d/70-uinput.rules, and join the group input.`;

function whatIsMissing(): string | null {
  try {
    fs.accessSync(UINPUT_PATH, fs.constants.W_OK);
    return null;
  } catch {
    return `${UINPUT_PATH} ${fs.existsSync(UINPUT_PATH) ? 'may not be written' : 'does not exist'}. ${ACCESS}`;
  }
}

export const uinput: Backend<UinputAddress> = {
  detect({ backend, screenSize }) {
    if (!backend) return null;
    const missing = whatIsMissing();
    if (missing) throw new MousewrightError('NO_DESKTOP', missing);
    if (!screenSize)
      throw invalid('screenSize', screenSize, "a size { width, height }: the backend 'uinput' cannot see the screen");
    return { name: 'uinput', screenSize };
  },
  prospects() {
    const missing = whatIsMissing();
    return missing ? `will not work here: ${missing}` : "should work here. It needs the screen's size.";
  },
  open: async (address) => (await import('./index.js')).openUinputDesktop(address),
};
