import type { Ref } from '../../linux/bus.js';
import type { Anchor, Pane } from '../anchors.js';
import type { Events } from '../events.js';
import type { Reader } from '../reader.js';
import { Describer } from './base/describer.js';
import { HitTester } from './base/hit-tester.js';
import { Layout } from './base/layout.js';
import { Walker } from './base/walker.js';
import { chromium, firefox } from './browsers.js';
import { gtk2 } from './gtk/gtk2.js';
import { gtk3 } from './gtk/gtk3.js';
import { earlyGtk4 } from './gtk/gtk4-early.js';
import { gtk4 } from './gtk/gtk4.js';
import { libreoffice } from './libreoffice.js';
import { LastingCellsWalker } from './qt/lasting-cells.js';
import { qt } from './qt/qt.js';
import { swing } from './swing.js';
import { unknownToolkit } from './unknown.js';

/** The base reads a program as AT-SPI describes it. A toolkit's adapter has a subclass for each part in which it differs. */
const BASE = { Walker, Describer, Layout, HitTester };
type Adapter = typeof BASE;

/** An adapter's parts for one top-level object, at one moment. */
export type Attached = { readonly [Part in keyof Adapter as Uncapitalize<Part>]: InstanceType<Adapter[Part]> };

/** By the name that each toolkit gives itself. */
const OVERRIDES: Record<string, (program: { name: string; minor: number }) => Partial<Adapter>> = {
  GAIL: () => gtk2,
  gtk: ({ name }) => (/^(soffice|libreoffice)/i.test(name) ? libreoffice : gtk3),
  GTK: ({ minor }) => (minor < 10 ? earlyGtk4 : gtk4),
  Qt: () => ({ ...qt, Walker: LastingCellsWalker }),
  Chromium: () => chromium,
  Gecko: () => firefox,
  'J2SE-access-bridge': () => swing,
};

/** The adapter for the toolkit that made an object. */
export function adapterOf(reader: Reader, ref: Ref): Adapter {
  const { toolkit, version, program } = reader.ask([ref], 'toolkit', 'version', 'program')[0]!;
  const overrides = OVERRIDES[toolkit ?? '']?.({ name: program ?? '', minor: Number(version?.split('.')[1]) });
  return { ...BASE, ...(overrides ?? unknownToolkit) };
}

export const walkerOf = (reader: Reader, ref: Ref): Walker => new (adapterOf(reader, ref).Walker)(reader);

export function attach(adapter: Adapter, reader: Reader, anchor: Anchor, panes: Pane[], events: Events): Attached {
  const walker = new adapter.Walker(reader);
  const layout = new adapter.Layout(walker, anchor, panes);
  return { walker, layout, describer: new adapter.Describer(walker), hitTester: new adapter.HitTester(layout, events) };
}
