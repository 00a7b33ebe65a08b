// What the recipes find around them: a server that answers any URL with the fixture, and a page whose button is clicked.
import { resolveObjectURL } from 'node:buffer';
import { readFileSync } from 'node:fs';

globalThis.fetch = async () => new Response(readFileSync('fixtures/orders.csv'));

globalThis.document = {
  querySelector: () => ({ addEventListener: (_type, listener) => listener() }),
  createElement: () => ({
    async click() {
      console.log(this.download, await resolveObjectURL(this.href).text());
    },
  }),
};
