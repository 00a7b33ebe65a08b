// Chooses the side of `#codecs`, in the way that either-side.cjs explains.
const host = module;

module.exports = typeof host.require === 'function' ? host.require('./codecs-node.cjs') : require('./codecs-web.cjs');
