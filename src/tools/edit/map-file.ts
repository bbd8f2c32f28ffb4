import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { Size } from '../../contract.js';
import { editMap, newMap, takesLooks } from '../../formats/maps/editing/edit-map.js';
import { regionsOf, type RegionDraft } from '../../formats/maps/editing/edits.js';
import { withPictures } from '../../formats/maps/map-pictures.js';
import type { RegionLook } from '../../formats/maps/table-map-builder.js';
import { MAX_MAP_BYTES, parseTableMap } from '../../formats/maps/table-map.js';
import { PNG_URL, encodePng, toDataUrl, type Image } from '../../formats/pictures/image.js';
import { picturePath, storePicture } from '../../formats/pictures/picture-folder.js';
import { decodePng } from '../../formats/pictures/picture.js';
import { badFile, readLimited } from '../../formats/read-file.js';
import { writeAtomically } from '../../formats/write-file.js';
import { checkString, invalid } from '../../validate.js';
import type { EditedMap, EditedRegion } from './page/protocol.js';

export const fromDataUrl = (url: string): Image =>
  decodePng(Buffer.from(checkString('png', url).slice(PNG_URL.length), 'base64'));

const revisionOf = (bytes: Buffer | null): string =>
  bytes ? createHash('sha256').update(bytes).digest('hex') : 'none';

/** The one map that an editor reads and writes. */
export class MapFile {
  constructor(
    readonly name: string,
    private readonly encoding: string | undefined,
  ) {}

  async load(): Promise<EditedMap> {
    const { name, encoding } = this;
    const stored = await this.read();
    const bytes = stored ?? newMap(name, { width: 0, height: 0 });
    const map = parseTableMap(bytes, name, { encoding });
    const looks = map.looks && (await withPictures(map.looks, name));
    const regions = regionsOf(map).map((region) => {
      const image = looks?.get(region.name)?.image;
      return image ? { ...region, look: { ...region.look, png: toDataUrl(image) } } : region;
    });
    const size = map.sizes.get('targetsize');
    return {
      file: name,
      revision: revisionOf(stored),
      takesLooks: takesLooks({ bytes, name, encoding }),
      size: size?.width ? size : null,
      regions,
    };
  }

  /** `size` is for a map that does not exist yet. */
  async save(revision: string, regions: readonly EditedRegion[], size: Size): Promise<void> {
    const { name, encoding } = this;
    const pictures: Uint8Array[] = [];
    const drafts = regions.map(({ from, name: own, rect, look }): RegionDraft => {
      const { png, ...rest } = look ?? {};
      if (png && !rest.picture)
        rest.picture = picturePath(name, pictures[pictures.push(encodePng(fromDataUrl(png))) - 1]!);
      if (checkString('name', own) === '') throw invalid('name', own, 'one character or more');
      return { from, name: own, rect, look: look && (rest as RegionLook) };
    });
    const stored = await this.read();
    if (revisionOf(stored) !== revision)
      throw badFile(name, 'it has changed on disk since it was opened, and was not overwritten. Reload to see that');
    const bytes = editMap({ bytes: stored ?? newMap(name, size), name, encoding }, drafts);
    for (const png of pictures) storePicture(name, png);
    writeAtomically(stored ? fs.realpathSync(name) : name, bytes);
  }

  private async read(): Promise<Buffer | null> {
    return fs.existsSync(this.name) ? readLimited(this.name, MAX_MAP_BYTES) : null;
  }
}
