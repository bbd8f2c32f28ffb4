// After `close` this thread can serve another host.
import type { Address } from '../../desktop/ports/index.js';
import { openDesktop } from '../../desktop/registry.js';
import type { Image } from '../../formats/pictures/image.js';
import { serve } from '../../thread.js';
import { Engine, type Answer, type EngineNotice, type EngineOptions, type EngineRequest } from '../engine.js';

import { StopFlag } from './stop-flag.js';

export interface EngineSetup extends EngineOptions {
  readonly address: Address;
  readonly flag: SharedArrayBuffer;
}

export type ThreadRequest = EngineRequest | { type: 'open'; setup: EngineSetup } | { type: 'close' };

let opening: Promise<Engine>;

async function open({ address, flag, ...options }: EngineSetup): Promise<Engine> {
  return new Engine(await openDesktop(address), new StopFlag(flag), options);
}

function pixelsIn({ value }: Answer): ArrayBuffer[] {
  const { data } = Object(value) as Partial<Image>;
  return data ? [data.buffer as ArrayBuffer] : [];
}

serve<ThreadRequest, Answer, EngineNotice>(async (request, notify) => {
  if (request.type === 'open') opening = open(request.setup);
  const engine = await opening;
  if (request.type === 'close') engine.close();
  return request.type === 'open' || request.type === 'close' ? {} : engine.serve(request, notify);
}, pixelsIn);
