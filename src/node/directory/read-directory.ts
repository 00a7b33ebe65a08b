import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CsvError } from '../../core/errors';
import { show, showList } from '../../core/show';
import { checkOptions, invalidOption, objectOf, TEXT } from '../../options/option-rules';
import { fileSource } from '../files/file-source';
import { anchored, pathText } from '../files/paths';
import { matchSegment, type Params, PathPattern, type Segment } from './path-pattern';
import { realPathInside } from './root';

export interface DirectoryFile {
  /** With the root in front. */
  path: string;
  /** The value for each name in the pattern. */
  params: Params;
  /** As from `fromFile`: nothing is open until it is read. */
  source: AsyncIterable<Uint8Array>;
}

/** Patterns for related files. The names that they share with the main pattern must have the same values. */
interface Relations<One extends string, Many extends string> {
  /** A pattern under each name, for one file or none. */
  hasOne?: Readonly<Record<One, string>>;
  /** A pattern under each name, for any number of files. */
  hasMany?: Readonly<Record<Many, string>>;
}

interface Found {
  path: string;
  /** The same from the root of the file system, where no change of the working folder moves it. */
  place: string;
  /** Every way in which the path matches. */
  readings: Params[];
}

/** Made on first use, since it loads collation data that most programs never need. */
let naturalOrder: Intl.Collator | undefined;

/** Yields each file under `root` that matches the pattern, with its related files. zone_2 comes before zone_10. */
export async function* readDirectory<One extends string = never, Many extends string = never>(
  root: string | URL,
  pattern: string,
  options?: Relations<One, Many>,
): AsyncGenerator<DirectoryFile & { related: Record<One, DirectoryFile | undefined> & Record<Many, DirectoryFile[]> }> {
  const folder = pathText(root);
  const main = new PathPattern(pattern);
  const { hasOne = {}, hasMany = {} } = checkOptions<Relations<string, string>>(options, {
    hasOne: objectOf(TEXT),
    hasMany: objectOf(TEXT),
  });
  const repeated = Object.keys(hasOne).find((name) => Object.hasOwn(hasMany, name));
  if (repeated !== undefined) throw invalidOption(`${show(repeated)} stands in both hasOne and hasMany.`);
  const realRoot = await realpath(anchored(folder));
  const filesOf = ({ segments }: PathPattern): AsyncGenerator<Found> =>
    walk(realRoot, { path: folder, place: realRoot, readings: [{}] }, segments);

  const found: DirectoryFile[] = [];
  for await (const file of filesOf(main)) found.push(fileOf(file, file.readings[0]));
  const finders: [string, (params: Params) => DirectoryFile[]][] = [];
  for (const [name, text] of Object.entries({ ...hasOne, ...hasMany })) {
    const related = new PathPattern(text);
    finders.push([
      name,
      await indexBy(
        main.names.filter((each) => related.names.includes(each)),
        found,
        filesOf(related),
      ),
    ]);
  }
  for (const { path, params, source } of found) {
    const related = finders.map(([name, find]) => {
      const files = find(params).filter((file) => file.path !== path);
      if (!Object.hasOwn(hasOne, name)) return [name, files];
      if (files.length < 2) return [name, files[0]];
      const message = `${show(path)} has more than one ${show(name)}: ${showList(files.map((file) => file.path))}. Use hasMany.`;
      throw new CsvError('invalid-input', message);
    });
    yield { path, params, source, related: Object.fromEntries(related) };
  }
}

function fileOf({ path, place }: Found, params: Params): DirectoryFile {
  return { path, params, source: fileSource(place) };
}

/** Gives each file to the owners with its values. Of `a` and `a_b`, `a_b_1.jpg` belongs to the longer. */
async function indexBy(
  names: readonly string[],
  owners: readonly DirectoryFile[],
  files: AsyncIterable<Found>,
): Promise<(params: Params) => DirectoryFile[]> {
  const labelOf = (params: Params): string => JSON.stringify(names.map((name) => params[name]));
  const index = new Map(owners.map(({ params }): [string, DirectoryFile[]] => [labelOf(params), []]));
  for await (const file of files) {
    const { readings } = file;
    const label = readings.map(labelOf).findLast((each) => index.has(each));
    const params = readings.find((each) => labelOf(each) === label);
    if (params) index.get(labelOf(params))?.push(fileOf(file, params));
  }
  return (params) => index.get(labelOf(params)) ?? [];
}

async function* walk(realRoot: string, folder: Found, [segment, ...deeper]: readonly Segment[]): AsyncGenerator<Found> {
  const entries = await readdir(folder.place, { withFileTypes: true });
  naturalOrder ??= new Intl.Collator('en', { numeric: true });
  const { compare } = naturalOrder;
  for (const entry of entries.sort((a, b) => compare(a.name, b.name))) {
    const readings = folder.readings.flatMap((known) => [...matchSegment(segment, entry.name, known)]);
    if (readings.length === 0) continue;
    const [path, place] = [join(folder.path, entry.name), join(folder.place, entry.name)];
    const kind = entry.isSymbolicLink() ? await stat(await realPathInside(realRoot, place, path)) : entry;
    if (deeper.length === 0 && kind.isFile()) yield { path, place, readings };
    if (deeper.length > 0 && kind.isDirectory()) yield* walk(realRoot, { path, place, readings }, deeper);
  }
}
