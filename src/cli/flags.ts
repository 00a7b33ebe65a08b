import { show } from '../core/show';
import { invalidOption, nearestName } from '../options/option-rules';

type Values = Record<string, unknown>;

/** The values are checked by whoever gets them as options. */
export interface Flags {
  positionals: string[];
  own: { to?: string; from?: string; output?: string; help?: boolean; version?: boolean };
  read: Values;
  write: Values;
}

/** Turns a flag's text into the option's value. A switch has none. */
type ValueParser = ((text: string) => unknown) | 'switch';

const text = (value: string): string => value;
const mark = (value: string): string =>
  value === 'tab' ? '\t' : value.replaceAll('\\t', '\t').replaceAll('\\r', '\r').replaceAll('\\n', '\n');
const count = (value: string): unknown => (/^\d+$/.test(value) ? Number(value) : value);
const list = (value: string): string[] => value.split(',');
const pairs = (value: string): unknown =>
  value.includes('=')
    ? Object.fromEntries(
        list(value)
          .map((pair) => pair.split(/=(?=[^=]*$)/))
          .map(([key, to]) => [key, to || null]),
      )
    : value;

function group(parser: ValueParser, names: string): Record<string, ValueParser> {
  return Object.fromEntries(names.split(' ').map((name) => [name, parser]));
}

const OWN = { ...group(text, 'to from output'), ...group('switch', 'help version') };
const DIALECT = { ...group(mark, 'delimiter newline'), ...group(text, 'quote escape encoding decimal') };
const READ = {
  ...DIALECT,
  ...group(text, 'quote-mode invalid-bytes comment key-case duplicate-keys extra-cells missing-cells'),
  ...group(text, 'date-format drop-cells line-key on-bad-row engine'),
  ...group(count, 'skip-lines header-rows limit max-bad-rows max-field-size max-row-size max-columns sample-rows'),
  ...group(list, 'header select omit required null-values'),
  ...group(pairs, 'key-map converters'),
  ...group('switch', 'skip-empty-rows trim infer infer-dates unescape-formulas copy-cells keep-raw'),
};
const WRITE = {
  ...Object.fromEntries(Object.entries(DIALECT).map(([name, parser]) => [`out-${name}`, parser])),
  ...group(list, 'columns'),
  ...group(text, 'quoting null-value empty-value'),
  ...group('switch', 'out-header quote-header quote-empty escape-formulas bom append'),
};
const GROUPS: ['own' | 'read' | 'write', Record<string, ValueParser>][] = [
  ['own', OWN],
  ['read', READ],
  ['write', WRITE],
];
const SHORT: Readonly<Record<string, string>> = { '-o': '--output', '-h': '--help', '-v': '--version' };
/** What --no-X means for options that are no switches. */
const SWITCHED_OFF: Values = { header: false, quote: null };

/** Puts the flag in place of each option that a message advises. Quoted text is the user's, and stays. */
export function withFlags(message: string): string {
  const advice = /"(?:[^"\\]|\\.)*"|(?<=\b(?:[Ss]et|[Rr]aise|see|option) )[a-zA-Z]+|\b[a-z]+(?:[A-Z][a-z]+)+\b/g;
  return message.replace(advice, (word) => {
    const name = word.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return Object.hasOwn(READ, name) || Object.hasOwn(WRITE, name) ? `--${name}` : word;
  });
}

export function parseFlags(args: readonly string[]): Flags {
  const flags: Flags = { positionals: [], own: {}, read: {}, write: {} };
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') flags.positionals.push(...rest.splice(0));
    else if (arg === '-' || !arg.startsWith('-')) flags.positionals.push(arg);
    else takeFlag(flags, SHORT[arg] ?? arg, rest);
  }
  const { inferDates, ...read } = flags.read;
  return { ...flags, read: inferDates ? { ...read, infer: { dates: true } } : read };
}

function takeFlag(flags: Flags, arg: string, rest: string[]): void {
  const [, negation, name = '', inline] = /^--(no-)?([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
  const found = GROUPS.find(([, parsers]) => Object.hasOwn(parsers, name));
  if (!found) {
    const known = GROUPS.flatMap(([, parsers]) => Object.keys(parsers));
    const nearest = nearestName(name, known, { sep: 'delimiter', separator: 'delimiter', out: 'output' });
    throw invalidOption(`Unknown flag ${show(arg)}. ${nearest ? `Did you mean --${nearest}?` : 'See rowmill --help.'}`);
  }
  const [target, parsers] = found;
  const option = name.replace(/^out-/, '').replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
  (flags[target] as Values)[option] = flagValue(name, parsers[name], negation !== undefined, inline, rest);
}

function flagValue(
  name: string,
  parser: ValueParser,
  isNegated: boolean,
  inline: string | undefined,
  rest: string[],
): unknown {
  if (parser === 'switch' || (name === 'header' && /^(true|false)$/.test(inline ?? ''))) {
    if (inline !== undefined && inline !== 'true' && inline !== 'false')
      throw invalidOption(`The flag --${name} takes no value.`);
    return isNegated === (inline === 'false');
  }
  if (isNegated) {
    if (!Object.hasOwn(SWITCHED_OFF, name)) throw invalidOption(`The flag --${name} cannot be switched off.`);
    return SWITCHED_OFF[name];
  }
  const value = inline ?? rest.shift();
  if (value === undefined) throw invalidOption(`The flag --${name} needs a value.`);
  return name === 'header' && /^(true|false)$/.test(value) ? value === 'true' : parser(value);
}
