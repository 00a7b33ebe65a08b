import { spawnSync } from 'node:child_process';

// Vitest's own NODE_ENV would keep the bundlers out of production mode.
const { NODE_ENV, NODE_PATH, ...inherited } = process.env;

export const ENV = {
  ...inherited,
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  // So an install that needs a compiler fails.
  CC: 'false',
  CXX: 'false',
};

/** Throws unless the program succeeds. */
export function outputOf(cwd, program, ...args) {
  const options = { cwd, env: ENV, encoding: 'utf8', timeout: 600_000 } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}\n${error ?? stdout + stderr}`);
  return { stdout, stderr };
}

export const run = (cwd, program, ...args) => outputOf(cwd, program, ...args).stdout;
