import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../errors.js';
import { show } from '../../validate.js';
import { BACKSLASH_ADVICE } from '../json.js';
import type { Image } from '../pictures/image.js';
import { loadPicture } from '../pictures/picture.js';
import { badFile } from '../read-file.js';
import type { RegionLook } from './table-map-builder.js';

async function readInside(folder: string, picture: string): Promise<Image> {
  const file = path.join(folder, picture);
  // A link can lead out of the folder. A file that is missing is told of by reading it.
  const real = await realpath(file).catch(() => file);
  if (!real.startsWith(path.join(folder, path.sep))) throw new Error(`${picture} leads out of the map's folder`);
  return loadPicture(real);
}

/** Reads the pictures that a map names. */
export async function withPictures(
  looks: ReadonlyMap<string, RegionLook>,
  mapFile: string | URL,
): Promise<Map<string, RegionLook>> {
  const folder = await realpath(path.dirname(mapFile instanceof URL ? fileURLToPath(mapFile) : mapFile));
  const images = new Map<string, Image>();
  const result = new Map(looks);
  for (const [name, look] of looks) {
    if (look.picture === undefined) continue;
    try {
      images.set(look.picture, images.get(look.picture) ?? (await readInside(folder, look.picture)));
    } catch (error) {
      // JSON reads the `\n` of `pictures\new.png` as a line feed.
      const cause = /\p{Cc}/u.test(look.picture)
        ? `its picture's path ${show(look.picture)} has a control character. ${BACKSLASH_ADVICE}`
        : messageOf(error);
      throw badFile(`${String(mapFile)}, region ${show(name)}`, cause);
    }
    result.set(name, { ...look, image: images.get(look.picture) });
  }
  return result;
}
