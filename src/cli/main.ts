import { createRequire } from 'node:module';
import { messageOf } from '../core/errors';
import { show } from '../core/show';
import { invalidOption, nearestName } from '../options/option-rules';
import { check } from './check';
import { convert } from './convert';
import { CANNOT_RUN, exitCodeOf, INTERRUPTED } from './exit-codes';
import { type Flags, parseFlags } from './flags';
import { HELP } from './help';
import { inspect } from './inspect';
import { Terminal } from './terminal';

const GRACE_MS = 1500;

type Command = (file: string, flags: Flags, terminal: Terminal, signal: AbortSignal) => Promise<number>;

const importCommand: Command = async (...args) => (await import('./import/import')).importCommand(...args);

const COMMANDS = new Map<string, Command>(Object.entries({ inspect, convert, check, import: importCommand }));

/** Runs the command, and resolves to its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  const interruption = interruptionBySignal();
  try {
    return await run(args, terminal, interruption);
  } catch (error) {
    if (interruption.aborted) return INTERRUPTED;
    terminal.tell(withoutPasswords(failureOf(error)));
    return exitCodeOf(error);
  } finally {
    terminal.clearProgress();
  }
}

/** A refused connection to a host with several addresses has no message of its own. */
function failureOf(error: unknown): string {
  return messageOf(error) || (error instanceof AggregateError ? error.errors.map(messageOf).join('; ') : String(error));
}

/** A misplaced URL comes back in messages, as the name of a file or a flag. */
function withoutPasswords(message: string): string {
  return message.replace(/(:\/\/?[^\s:/@]*:).*@/g, '$1***@').replace(/\b(password=)[^\s&]+/gi, '$1***');
}

/** Stopping in order is what removes a temporary file. Whatever is still blocked after that, the signal itself ends. */
function interruptionBySignal(): AbortSignal {
  const interruption = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(name, () => {
      interruption.abort();
      setTimeout(() => process.kill(process.pid, name), GRACE_MS).unref();
    });
  }
  return interruption.signal;
}

async function run(args: readonly string[], terminal: Terminal, signal: AbortSignal): Promise<number> {
  const flags = parseFlags(args);
  const [name, file, ...rest] = flags.positionals;
  if (flags.own.version) {
    await terminal.print(createRequire(import.meta.url)('../package.json').version);
    return 0;
  }
  if (flags.own.help || name === undefined || name === 'help') {
    await terminal.print(HELP);
    return flags.own.help || name ? 0 : CANNOT_RUN;
  }
  const command = COMMANDS.get(name);
  if (!command) {
    const nearest = nearestName(name, [...COMMANDS.keys()]);
    throw invalidOption(
      `Unknown command ${show(name)}. ${nearest ? `Did you mean ${nearest}?` : 'Use inspect, convert, check or import.'}`,
    );
  }
  if (file === undefined || (rest.length > 0 && name !== 'check'))
    throw invalidOption(`${name} takes one FILE${name === 'check' ? ' or more' : ''}, or - for standard input.`);
  if (flags.own.json && name !== 'inspect' && name !== 'check')
    throw invalidOption('--json is for inspect and check. To get rows as JSON, use convert --to json.');
  if (flags.own.why && name !== 'inspect') throw invalidOption('--why is for inspect.');
  const { to, from, output } = flags.own;
  if (name !== 'convert' && (to || from || output || Object.keys(flags.write).length > 0)) {
    throw invalidOption(`${name} only reads CSV. Flags about formats and output are for convert.`);
  }
  if (name !== 'convert' && flags.read.onBadRow)
    throw invalidOption(`${name} always reports bad rows. --on-bad-row is for convert.`);
  if (name !== 'import' && Object.keys(flags.importing).length > 0)
    throw invalidOption(`${name} uses no database. Flags such as --db and --identifier are for import.`);
  return command(file, flags, terminal, signal);
}
