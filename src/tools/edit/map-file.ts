import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Size } from '../../contract.js';
import { isRefusal } from '../../errors.js';
import { editMap, newMap, readMap } from '../../formats/maps/editing/edit-map.js';
import type { RegionDraft } from '../../formats/maps/editing/edits.js';
import { withPictures } from '../../formats/maps/map-pictures.js';
import type { RegionLook } from '../../formats/maps/table-map-builder.js';
import { MAX_MAP_BYTES } from '../../formats/maps/table-map.js';
import { encodePng, toDataUrl } from '../../formats/pictures/image.js';
import { picturePath, storePicture } from '../../formats/pictures/picture-folder.js';
import { readLimited } from '../../formats/read-file.js';
import { cannotWrite, writeAtomically } from '../../formats/write-file.js';
import { checkString, invalid, show } from '../../validate.js';
import { readDraft, writeDraft } from './drafts.js';
import type { EditedMap, EditedRegion } from './page/protocol.js';
import { checkDetail, fromDataUrl } from './pictures.js';

/** A file as a page has it. `bytes` is null for a map that does not exist yet. */
interface Version {
  readonly name: string;
  readonly bytes: Buffer | null;
}

const revisionOf = ({ name, bytes }: Version): string =>
  bytes ? createHash('sha256').update(`${name}\0`).update(bytes).digest('hex') : 'none';

const read = async (name: string): Promise<Version> => ({
  name,
  bytes: fs.existsSync(name) ? await readLimited(name, MAX_MAP_BYTES) : null,
});

function isWritable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Creates an empty `NAME-copy`, or the first free one of `NAME-copy-2` and on. A name that is taken is never opened. */
function reserveCopy(original: string): string {
  const { dir, name, ext } = path.parse(original);
  for (let number = 1; ; number++) {
    const file = path.join(dir, `${name}-copy${number > 1 ? `-${number}` : ''}${ext}`);
    try {
      fs.writeFileSync(file, '', { flag: 'wx' });
      return file;
    } catch (error) {
      if (!fs.lstatSync(file, { throwIfNoEntry: false })) throw cannotWrite(file, error);
    }
  }
}

const picturesOf = (regions: readonly RegionDraft[]): Set<string> =>
  new Set(regions.flatMap(({ look }) => look?.picture ?? []));

/** Each picture as a data URL, by its path. One that `mayLack` names is left out if it cannot be read. */
async function readPictures(
  map: string,
  regions: readonly RegionDraft[],
  mayLack: ReadonlySet<string>,
): Promise<Map<string | undefined, string>> {
  const urls = new Map<string | undefined, string>();
  for (const { name, look } of regions) {
    if (look?.picture === undefined || urls.has(look.picture)) continue;
    try {
      const read = await withPictures(new Map([[name, look]]), map);
      urls.set(look.picture, toDataUrl(read.get(name)!.image!));
    } catch (error) {
      if (!mayLack.has(look.picture)) throw error;
    }
  }
  return urls;
}

/** The map that an editor reads and writes, and the copies of it that the editor has saved. */
export class MapFile {
  /** What pages have been given, by revision. A copy is made from that, whatever the file has become. */
  private readonly versions: Map<string, Version> = new Map();

  constructor(
    readonly name: string,
    private readonly encoding: string | undefined,
  ) {
    this.versions.set('none', { name, bytes: null });
  }

  /** A picture that cannot be read is left for the user to take again. */
  async load(): Promise<EditedMap & { draft: string | null }> {
    return { ...(await this.open(await read(this.name))), draft: readDraft(this.name) };
  }

  keepDraft(revision: string, text: string | null): void {
    writeDraft(this.versionOf(revision).name, text === null ? null : checkString('text', text));
  }

  /** With a `size` of null, the file keeps its own. */
  async save(
    revision: string,
    regions: readonly EditedRegion[],
    size: Size | null,
  ): Promise<EditedMap | { conflict: string }> {
    const base = this.versionOf(revision);
    const { name } = base;
    const findConflict = async (): Promise<string | null> => {
      if ((await read(name).then(revisionOf, () => null)) !== revision)
        return `${name} has changed on disk since it was opened, and was not overwritten.`;
      return base.bytes && !isWritable(name) && isWritable(path.dirname(name)) ? `${name} is read-only.` : null;
    };
    const conflict = await findConflict();
    if (conflict) return { conflict };
    const [bytes, map] = await this.prepare(base, name, regions, size);
    // Storing and reading the pictures takes time, in which another program can write the file.
    const late = await findConflict();
    if (late) return { conflict: late };
    writeAtomically(base.bytes ? fs.realpathSync(name) : name, bytes);
    return map;
  }

  /** The copy lies in the map's folder, so the paths of its pictures hold. */
  async saveCopy(revision: string, regions: readonly EditedRegion[], size: Size | null): Promise<EditedMap> {
    const base = this.versionOf(revision);
    const name = reserveCopy(this.name);
    try {
      const [bytes, map] = await this.prepare(base, name, regions, size);
      writeAtomically(name, bytes);
      writeDraft(base.name, null);
      return map;
    } catch (error) {
      fs.rmSync(name, { force: true });
      throw error;
    }
  }

  private versionOf(revision: string): Version {
    const version = this.versions.get(revision);
    if (!version) throw invalid('revision', revision, 'one that this editor has given');
    return version;
  }

  /** Stores the pictures of the map `name`, and gives its bytes once they have been loaded with those pictures. */
  private async prepare(
    base: Version,
    name: string,
    regions: readonly EditedRegion[],
    size: Size | null,
  ): Promise<[Buffer, EditedMap]> {
    const source = { bytes: base.bytes ?? newMap(name), name: base.name, encoding: this.encoding };
    const paths = picturesOf(readMap(source).regions);
    const deleted = new Set([...paths].filter((picture) => !fs.existsSync(path.join(path.dirname(name), picture))));
    const pictures: Uint8Array[] = [];
    const drafts = regions.map(({ from, name: own, rect, look }): RegionDraft => {
      if (checkString('name', own) === '') throw invalid('name', own, 'one character or more');
      const { png, ...rest } = look ?? {};
      if (png && (!rest.picture || deleted.has(rest.picture))) {
        const image = fromDataUrl(png);
        pictures.push(encodePng(rest.picture ? image : checkDetail(image, `The picture of ${show(own)}`)));
        rest.picture = picturePath(name, pictures.at(-1)!);
      }
      return { from, name: own, rect, look: look && (rest as RegionLook) };
    });
    const bytes = editMap(source, drafts, size);
    try {
      for (const png of pictures) storePicture(name, png);
      return [bytes, await this.open({ name, bytes }, paths)];
    } catch (error) {
      throw isRefusal(error) ? error : cannotWrite(name, error);
    }
  }

  /** `mayLack` names the pictures that need not be readable. Default: all. */
  private async open(version: Version, mayLack?: ReadonlySet<string>): Promise<EditedMap> {
    const [{ name, bytes }, revision] = [version, revisionOf(version)];
    const { regions: stored, ...map } = readMap({ bytes: bytes ?? newMap(name), name, encoding: this.encoding });
    const pictures = await readPictures(name, stored, mayLack ?? picturesOf(stored));
    const regions = stored.map((region) => {
      const png = pictures.get(region.look?.picture);
      return png ? { ...region, look: { ...region.look, png } } : region;
    });
    this.versions.set(revision, version);
    return { ...map, file: name, revision, isNew: !bytes, regions };
  }
}
