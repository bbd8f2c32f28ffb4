import type { Size } from '../../contract.js';

export interface TextSpec {
  readonly text: string;
  readonly fontPath: string;
  readonly family: string;
  readonly weight: number;
  readonly italic: boolean;
  readonly sizePx: number;
  readonly antialias: boolean;
  /** 0xRRGGBB */
  readonly color: number;
  readonly background: number;
}

export interface TextPort {
  render(spec: TextSpec): Size & { bgra: Uint8Array };
}
