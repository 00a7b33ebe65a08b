// Chooses the side for a `require` that lacks the "node" condition. That is mostly a bundler for browsers, but Jest
// under jsdom says "browser" too, though it runs on Node and hides what the web's side needs. Only a real loader gives
// a module a `require` of its own, and no bundler follows a call of it through another name.
const host = module;

module.exports =
  typeof host.require === 'function' ? host.require('./platform-node.cjs') : require('./platform-web.cjs');
