// What the editor's page and its server say to each other.

/** Edges are inclusive. */
export type Edges = { readonly left: number; readonly top: number; readonly right: number; readonly bottom: number };

export type Size = { readonly width: number; readonly height: number };

export interface EditedLook {
  /** A PNG, as a data URL. It is missing beside a `picture` whose file cannot be read. */
  readonly png?: string;
  /** The picture's path, once the picture is saved. */
  readonly picture?: string;
  readonly color?: number;
  readonly tolerance?: number;
  readonly name?: string;
  readonly role?: string;
  readonly id?: string;
  /** The names of other regions. */
  readonly in?: string;
  readonly rightOf?: string;
  readonly below?: string;
}

export interface EditedRegion {
  /** The region's name in the file, or null for a new region. */
  readonly from: string | null;
  readonly name: string;
  readonly rect: Edges | null;
  readonly look: EditedLook | null;
}

export interface EditedMap {
  readonly file: string;
  /** Stands for the file and its content. */
  readonly revision: string;
  readonly takesLooks: boolean;
  /** Whether the file is yet to be made. */
  readonly isNew: boolean;
  readonly size: Size | null;
  readonly regions: readonly EditedRegion[];
}

/** With `pid`, a window of another process counts as closed. */
export type InWindow = { readonly hwnd: number; readonly pid?: number | null };
export type ListedWindow = InWindow & { readonly title: string; readonly processName: string };
export type ListedElement = { readonly role: string; readonly name: string; readonly rect: Edges };
type OfRect = InWindow & { readonly rect: Edges };
/** The region `name`, among the regions that it refers to. `size` is the map's. */
export type RegionRequest = InWindow & Pick<EditedMap, 'size' | 'regions'> & { readonly name: string };
type SaveRequest = Pick<EditedMap, 'revision' | 'regions' | 'size'>;

/** A client point of `pane`, which is the window or a popup of it. */
export type PanePoint = { readonly pane: number; readonly x: number; readonly y: number };

export interface PickedElement {
  readonly role: string;
  readonly name: string;
  readonly id: string;
  /** Null for an element in a popup. */
  readonly rect: Edges | null;
  /** Null if no selector matches just this element. */
  readonly code: string | null;
}

export interface EditorCalls {
  /** `draft` is what `keepDraft` was last given for this file. */
  load(request: object): EditedMap & { readonly draft: string | null };
  keepDraft(request: { readonly revision: string; readonly text: string | null }): null;
  /** `conflict` says why the file was left alone, where a copy can be saved instead. */
  save(request: SaveRequest): EditedMap | { readonly conflict: string };
  /** Saves under a free name beside the map. */
  saveCopy(request: SaveRequest): EditedMap;
  /** `chosen` is the window that the command line named, while that is open. */
  windows(request: object): { readonly chosen: number | null; readonly windows: ListedWindow[] };
  /** A PNG, as a data URL; and why a part of it may be wrong. Null once the window has closed. */
  frame(request: InWindow): { readonly png: string; readonly warning: string } | null;
  /** A PNG that a search can use, as a data URL. */
  picture(request: OfRect): string;
  /** The colour of the rect's top left pixel, as 0xRRGGBB. */
  color(request: OfRect): number;
  raise(request: InWindow): null;
  elements(request: InWindow): ListedElement[];
  /** Where the real pointer is, if it is over the window or a popup of it. */
  pointer(request: InWindow): PanePoint | null;
  pick(request: InWindow & { readonly at: PanePoint }): PickedElement | null;
  /** Null stands for a match in a popup. */
  find(request: RegionRequest): (Edges | null)[];
  click(request: RegionRequest): null;
  code(request: { readonly file: string; readonly name: string }): string;
}
