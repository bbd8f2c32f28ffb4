import { forgetConsent } from '../desktop/registry.js';
import type { Subcommand } from './shared/command.js';

export const forget: Subcommand = {
  summary: 'Make the backend portal ask for consent again',
  flags: {},
  async run() {
    const forgotten = await forgetConsent();
    return { lines: [forgotten ? 'The consent is forgotten' : 'No consent was remembered'], data: { forgotten } };
  },
};
