import { open } from 'node:fs/promises';
import { MousewrightError, messageOf } from '../errors.js';
import { invalid } from '../validate.js';

export const MIB = 1024 * 1024;

/** `where` is the file's name, with a line or an offset if there is one. */
export function badFile(where: string, cause: string): MousewrightError {
  return new MousewrightError('BAD_FILE', `${where}: ${cause.replace(/\.$/, '')}.`);
}

export function tooLarge(name: string, limitBytes: number): MousewrightError {
  return badFile(name, `it is larger than the limit of ${limitBytes / MIB} MiB`);
}

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'there is no permission to read it',
};

/** Reads a file, refusing a large one without reading it. A pipe or a device is read only up to the limit. */
export async function readLimited(file: string | URL, limitBytes: number): Promise<Buffer> {
  if (typeof file !== 'string' && !(file instanceof URL)) throw invalid('path', file, "a file's path or URL");
  try {
    const handle = await open(file);
    try {
      let bytes = (await handle.stat()).size;
      const chunks: Buffer[] = [];
      if (bytes <= limitBytes) {
        // A file that tells its size comes in one chunk, which needs no second copy.
        const highWaterMark = Math.max(bytes, MIB);
        bytes = 0;
        for await (const chunk of handle.createReadStream({ autoClose: false, highWaterMark })) {
          chunks.push(chunk as Buffer);
          if ((bytes += (chunk as Buffer).length) > limitBytes) break;
        }
      }
      if (bytes > limitBytes) throw tooLarge(String(file), limitBytes);
      return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
    } finally {
      await handle.close();
    }
  } catch (error) {
    if (error instanceof MousewrightError) throw error;
    throw badFile(String(file), REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error));
  }
}
