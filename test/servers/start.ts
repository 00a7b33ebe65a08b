import { startMariadb, startPostgres, startRedis } from './servers.mjs';

export default async function start({ provide }) {
  const running = [];
  const stopAll = () => Promise.all(running.map(({ stop }) => stop()));
  try {
    for (const [name, startOne] of Object.entries({
      redis: startRedis,
      postgres: startPostgres,
      mariadb: startMariadb,
    })) {
      running.push(await startOne());
      provide(name, running.at(-1).address);
    }
  } catch (error) {
    await stopAll();
    throw error;
  }
  return stopAll;
}
