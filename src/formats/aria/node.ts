// A snapshot as values: what `write.ts` turns into Playwright's YAML form, and what a template is matched against.

/** An attribute is left out where it does not apply. */
export interface AriaAttributes {
  readonly checked?: boolean | 'mixed';
  readonly disabled?: boolean;
  readonly expanded?: boolean;
  readonly active?: boolean;
  readonly level?: number;
  readonly pressed?: boolean | 'mixed';
  readonly selected?: boolean;
}

export type AriaAttribute = keyof AriaAttributes;

/** The role `text` is for a piece of text, and `comment` for a remark about what the snapshot cannot show. Both are in `name`. */
export interface AriaNode {
  readonly role: string;
  readonly name: string;
  /** What a template may say in place of `role` and `name`. */
  readonly otherRoles?: readonly string[];
  readonly otherNames?: readonly string[];
  /** Whether the name is the text that the element shows, as a button's is and a field's is not. */
  readonly showsName?: boolean;
  readonly attributes?: AriaAttributes;
  /** What cannot be read. `text` is a field's content. */
  readonly unknown?: readonly (AriaAttribute | 'name' | 'text')[];
  readonly ref?: string;
  readonly children: readonly AriaNode[];
}

export const isComment = ({ role }: AriaNode): boolean => role === 'comment';
