// The script of the Vite page. Bytes come and go as arrays, which the test can pass.
import { parse, write } from 'rowmill';
import { readAll } from './read-all.mjs';

window.readFile = (bytes) => readAll(new File([Uint8Array.from(bytes)], 'upload'));
window.rewrite = async (text, encoding) => [...(await new Response(write(parse(text), { encoding })).bytes())];
