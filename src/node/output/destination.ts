import { constants, type Stats } from 'node:fs';
import { access, open, readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { anchored } from '../files/paths';

/** A path to write to, from the root and with links followed. */
export interface Destination {
  path: string;
  /** Undefined if nothing is there yet. */
  stats: Stats | undefined;
  /** A device, a pipe or an open descriptor, which can only be written to, and never replaced. */
  isStream: boolean;
  /** For a path such as /dev/stdout, which stands for one of this process's descriptors. */
  descriptor?: number;
}

const DESCRIPTOR_FOLDER = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd$/;

/** To append, a descriptor of a regular file counts as that file, whose header has to be followed. */
export async function findDestination(given: string, appends = false): Promise<Destination> {
  let path = anchored(given);
  // This also refuses a loop of links.
  const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT' || path === '' || path.endsWith(sep)) throw error;
    return undefined;
  });
  // Opening a folder for writing gives the system's own error.
  if (stats?.isDirectory()) await open(path, 'w');

  // Link by link, since the last may dangle, and each is relative to where its folder really is.
  while (true) {
    const folder = await realpath(dirname(path));
    path = join(folder, basename(path));
    const [isDescriptor, owner = process.pid] = DESCRIPTOR_FOLDER.exec(folder) ?? [];
    if (isDescriptor && !(appends && stats?.isFile())) {
      const descriptor = Number(owner) === process.pid ? Number(basename(path)) : undefined;
      return { path, stats, isStream: true, descriptor };
    }
    const link = await readlink(path).catch(() => undefined);
    if (link === undefined) break;
    path = isAbsolute(link) ? link : folder + sep + link;
  }
  // A rename would replace a file that the user may not write.
  await access(stats ? path : dirname(path), constants.W_OK);
  return { path, stats, isStream: stats !== undefined && !stats.isFile() };
}
