// A Cloudflare worker. It reads an upload, and answers with what it found or with the rows in an encoding.
import { read, write } from 'rowmill';
import { readAll } from './read-all.mjs';

export default {
  async fetch(request) {
    const encoding = new URL(request.url).searchParams.get('encoding');
    if (encoding) return new Response(write(await read(request.body).toArray(), { encoding }));
    return Response.json(await readAll(request.body));
  },
};
