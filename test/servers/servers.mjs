// Throwaway servers, each on a socket in a temporary folder. Each function resolves to { address, stop }.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const isRoot = process.getuid?.() === 0;

/** Debian keeps these programs off the PATH. */
function searchPath() {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  return [process.env.PATH, '/usr/sbin', ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`)].join(
    delimiter,
  );
}

async function start(
  name,
  { user, setUp, command, stopSignal, addressIn, isReady = (folder) => existsSync(addressIn(folder)) },
) {
  const folder = mkdtempSync(join(tmpdir(), `rowmill-${name}-`));
  const options = { cwd: folder, stdio: 'ignore', env: { ...process.env, PATH: searchPath() } };
  try {
    if (user) {
      [options.uid, options.gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, user])));
      chownSync(folder, options.uid, options.gid);
    }
    const [setUpProgram, ...setUpArguments] = setUp?.(folder) ?? [];
    if (setUpProgram) execFileSync(setUpProgram, setUpArguments, { ...options, stdio: 'pipe' });
    const [program, ...args] = command(folder);
    const server = spawn(program, args, options);
    await once(server, 'spawn');
    const exited = once(server, 'exit');
    while (!isReady(folder)) {
      if (server.exitCode !== null) throw new Error(`${program} stopped with code ${server.exitCode}.`);
      await setTimeout(20);
    }
    const stop = async () => {
      server.kill(stopSignal);
      await exited;
      rmSync(folder, { recursive: true });
    };
    return { address: addressIn(folder), stop };
  } catch (cause) {
    rmSync(folder, { recursive: true });
    throw new Error(`Could not start ${name}. Is it installed?`, { cause });
  }
}

export const startRedis = () =>
  start('redis', {
    command: (folder) => ['redis-server', '--port', '0', '--unixsocket', join(folder, 'socket'), '--save', ''],
    addressIn: (folder) => join(folder, 'socket'),
  });

export const startPostgres = () =>
  start('postgres', {
    // It refuses to run as root.
    user: isRoot ? 'postgres' : undefined,
    setUp: () => ['initdb', '-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    command: (folder) => ['postgres', '-D', 'data', '-h', '', '-k', folder],
    stopSignal: 'SIGINT',
    addressIn: (folder) => folder,
    isReady(folder) {
      const status = join(folder, 'data/postmaster.pid');
      return existsSync(status) && readFileSync(status, 'utf8').includes('\nready');
    },
  });

export async function startMariadb() {
  const common = (folder) => ['--no-defaults', `--datadir=${join(folder, 'data')}`, ...(isRoot ? ['--user=root'] : [])];
  const server = await start('mariadb', {
    setUp: (folder) => ['mariadb-install-db', ...common(folder), '--auth-root-authentication-method=normal'],
    command: (folder) => [
      'mariadbd',
      ...common(folder),
      `--socket=${join(folder, 'socket')}`,
      '--skip-networking',
      '--character-set-server=utf8mb4',
    ],
    addressIn: (folder) => join(folder, 'socket'),
  });
  const zone = execFileSync('mariadb-tzinfo-to-sql', ['/usr/share/zoneinfo/America/New_York', 'America/New_York']);
  execFileSync('mariadb', ['--no-defaults', `--socket=${server.address}`, '--user=root', 'mysql'], {
    input: `${zone}\ncreate database imports;`,
  });
  return server;
}
