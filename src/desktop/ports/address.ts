/** What another thread or process needs to open the same desktop. */
export interface Address {
  readonly name: string;
  readonly display?: string;
}
