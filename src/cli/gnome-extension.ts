import { installExtension, uninstallExtension } from '../desktop/registry.js';
import type { Subcommand } from './shared/command.js';

export const installGnomeExtension: Subcommand = {
  summary: 'Install the extension of GNOME Shell that the backend gnome needs',
  flags: {},
  async run() {
    const data = installExtension();
    const then = data.enabled ? '' : ` Then run "gnome-extensions enable ${data.uuid}".`;
    return {
      lines: [
        `Installed in ${data.folder}`,
        `Log out and in again: the shell loads extensions only at a login.${then}`,
      ],
      data,
    };
  },
};

export const removeGnomeExtension: Subcommand = {
  summary: 'Remove that extension, and the consent that it has kept',
  flags: {},
  async run() {
    const removed = uninstallExtension();
    return { lines: [removed ? 'The extension is removed' : 'The extension was not installed'], data: { removed } };
  },
};
