import type { Ref } from '../../linux/bus.js';
import type { Reader } from '../reader.js';
import { chromium, firefox } from './browsers.js';
import { gtk2 } from './gtk2.js';
import { gtk3 } from './gtk3.js';
import { FIRST_MINOR_WITH_BOUNDS, gtk4, gtk4Early } from './gtk4.js';
import { libreoffice } from './libreoffice.js';
import { qt } from './qt.js';
import type { Toolkit } from './toolkit.js';

const TOOLKITS: Record<string, Toolkit> = {
  gtk2,
  gtk3,
  gtk4Early,
  gtk4,
  qt,
  chromium,
  firefox,
  libreoffice,
  other: {},
};

const BY_TOOLKIT_NAME: Record<string, string> = {
  GAIL: 'gtk2',
  gtk: 'gtk3',
  Qt: 'qt',
  Chromium: 'chromium',
  Gecko: 'firefox',
};

export const toolkitOf = ({ toolkit }: { readonly toolkit: string }): Toolkit => TOOLKITS[toolkit]!;

/** The name of the toolkit that made an object. GTK 4 calls itself `GTK`, and GTK 3 `gtk`. */
export function detectToolkit(reader: Reader, ref: Ref): string {
  const { toolkit, version, program } = reader.ask([ref], 'toolkit', 'version', 'program')[0]!;
  if (toolkit === 'GTK') return Number(version?.split('.')[1]) < FIRST_MINOR_WITH_BOUNDS ? 'gtk4Early' : 'gtk4';
  if (toolkit === 'gtk' && /^(soffice|libreoffice)/i.test(program ?? '')) return 'libreoffice';
  return BY_TOOLKIT_NAME[toolkit ?? ''] ?? 'other';
}
