/** What another thread or process needs to open the same desktop. */
export interface Address {
  readonly name: string;
  readonly display?: string;
  /** For a desktop that is not the session's own: the variables that lead a program to it. Undefined removes one. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
}
