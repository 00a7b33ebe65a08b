import { Redis } from 'ioredis';

export const QUEUE = 'csv-parts';

/** REDIS is a URL, or the path of a socket. */
export function connect() {
  if (!process.env.REDIS) throw new Error('Set REDIS, for example to redis://127.0.0.1:6379.');
  return new Redis(process.env.REDIS, { maxRetriesPerRequest: null });
}
