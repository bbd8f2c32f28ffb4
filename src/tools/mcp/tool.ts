// What every tool is made of.
import { z } from 'zod';
import { messageOf, MousewrightError } from '../../errors.js';
import type { Ref } from './refs.js';
import type { Call } from './session.js';

export interface Answer {
  readonly text: string;
  readonly png?: Uint8Array;
}

export interface Tool<Shape extends z.ZodRawShape = z.ZodRawShape> {
  readonly description: string;
  readonly input: Shape;
  readonly isReadOnly?: boolean;
  /** Set for a tool that changes something by other means than the pointer and the keys. */
  readonly sendsNoInput?: boolean;
  run(call: Call, args: z.infer<z.ZodObject<Shape>>): Promise<Answer>;
}

export const tool = <Shape extends z.ZodRawShape>(definition: Tool<Shape>): Tool => definition as unknown as Tool;

export const shortText: z.ZodString = z.string().max(4096);
export const longText: z.ZodString = z.string().max(20_000);
export const ref: z.ZodString = z.string().max(16);
export const windowId: z.ZodOptional<z.ZodString> = z.string().max(16).optional();
export const coordinate: z.ZodOptional<z.ZodNumber> = z.number().int().min(0).max(32_767).optional();

export const SCREENSHOT_HINT = 'A screenshot also shows the parts that have no elements.';

export const badArguments = (message: string): MousewrightError => new MousewrightError('INVALID_ARGUMENT', message);

/** The answer of an action that has been done. `code` is the statement that does the same. */
export async function done(call: Call, code: string, acted?: Ref): Promise<Answer> {
  const changes = await call.view
    .tellChanges(call.signal, { acted })
    .catch((error: unknown) => `Its effect cannot be read: ${call.allowed.redact(messageOf(error))}`);
  const warnings = [...new Set(call.warnings)].map((each) => `Warning: ${call.allowed.redact(each)}`);
  const told = changes || `Nothing that the snapshot shows has changed. ${SCREENSHOT_HINT}`;
  return { text: [`Code: ${code}`, ...warnings, told].join('\n') };
}
