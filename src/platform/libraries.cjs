// Libraries that most programs never need, and that take some 30 ms each to load. This file is CommonJS and is shipped
// as it is: every bundler follows a plain `require` inside a function, and keeps it as lazy as Node does.
exports.iconv = () => require('iconv-lite');
exports.chardet = () => require('chardet');

/** For a sandbox that hides Node's own, as Jest does under jsdom. */
exports.webGlobals = () => {
  const { deserialize, serialize } = require('node:v8');
  const { TextEncoder } = require('node:util');
  return { ...require('node:stream/web'), TextEncoder, structuredClone: (value) => deserialize(serialize(value)) };
};
