import { realpath } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import { CsvError } from '../../core/errors';
import { show } from '../../core/show';

/** The path with its links followed, which must leave it inside `realRoot`. `name` is what to call it if they do not. */
export async function realPathInside(realRoot: string, path: string, name: string): Promise<string> {
  const real = await realpath(path);
  const way = relative(realRoot, real);
  if (way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)) return real;
  throw new CsvError('outside-root', `${show(name)} is a link that leads outside the root.`);
}
