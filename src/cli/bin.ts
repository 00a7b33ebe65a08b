#!/usr/bin/env node
import { main } from './main';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(process.exitCode ?? 0);
});

// Messages that nobody reads are no reason to stop the work.
process.stderr.on('error', () => {});

main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
