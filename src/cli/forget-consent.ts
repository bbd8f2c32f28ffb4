import { forgetConsent } from '../desktop/registry.js';
import type { Subcommand } from './shared/command.js';

export const forget: Subcommand = {
  summary: 'Make the backends portal, kwin and gnome ask for consent again',
  flags: {},
  async run() {
    const forgotten = await forgetConsent();
    return { lines: [forgotten ? 'The consent is forgotten' : 'No consent was remembered'], data: { forgotten } };
  },
};
