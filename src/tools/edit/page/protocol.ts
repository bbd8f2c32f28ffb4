// What the editor's page and its server say to each other.

/** Edges are inclusive. */
export type Edges = { readonly left: number; readonly top: number; readonly right: number; readonly bottom: number };

export interface EditedLook {
  /** A PNG, as a data URL. */
  readonly png?: string;
  /** The picture's path, once the picture is saved. */
  readonly picture?: string;
  readonly color?: number;
  readonly tolerance?: number;
  readonly name?: string;
  readonly role?: string;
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
  /** Stands for the file's content. */
  readonly revision: string;
  readonly takesLooks: boolean;
  readonly size: { readonly width: number; readonly height: number } | null;
  readonly regions: readonly EditedRegion[];
}

export type ListedWindow = { readonly hwnd: number; readonly title: string; readonly processName: string };
export type ListedElement = { readonly role: string; readonly name: string; readonly rect: Edges };
type InWindow = { readonly hwnd: number };
type WithRegion = InWindow & { readonly region: EditedRegion };

export interface EditorCalls {
  load(request: object): EditedMap;
  save(request: Partial<InWindow> & Pick<EditedMap, 'revision' | 'regions'>): EditedMap;
  /** `chosen` is the window that the command line named. */
  windows(request: object): { readonly chosen: number | null; readonly windows: ListedWindow[] };
  /** A PNG, as a data URL; and why a part of it may be wrong. */
  frame(request: InWindow): { readonly png: string; readonly warning: string };
  raise(request: InWindow): null;
  elements(request: InWindow): ListedElement[];
  /** Null stands for a match in a popup. */
  find(request: WithRegion): (Edges | null)[];
  click(request: WithRegion): null;
  code(request: { readonly region: EditedRegion }): string;
}
