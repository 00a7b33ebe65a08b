import type { Fix } from '../core/fix';
import { printable, show } from '../core/show';
import { invalidOption, isPlainObject, nearestName } from '../options/option-rules';
import { presets } from '../options/presets';

type Values = Record<string, unknown>;

/** The values are checked by whoever gets them as options. */
export interface Flags {
  positionals: string[];
  own: {
    to?: string;
    from?: string;
    output?: string;
    preset?: string;
    outPreset?: string;
    json?: boolean;
    why?: boolean;
    help?: boolean;
    version?: boolean;
  };
  importing: {
    db?: string;
    rejects?: string;
    table?: string;
    dryRun?: boolean;
  };
  read: Values;
  write: Values;
}

/** Turns a flag's text into the option's value. A switch has none. */
type ValueParser = ((text: string) => unknown) | 'switch';

const text = (value: string): string => value;
const mark = (value: string): string =>
  value === 'tab'
    ? '\t'
    : value
        .replaceAll('\\t', '\t')
        .replaceAll('\\r', '\r')
        .replaceAll('\\n', '\n')
        .replace(/\\x([01][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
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

/** NA,- for all columns, or gdp=NA,gdp=- for some. */
function markers(value: string): unknown {
  const items = list(value);
  if (!items.every((item) => /^[^=]+=/.test(item))) return items;
  const byKey = new Map<string, string[]>();
  for (const [key, marker] of items.map((item) => item.split(/=(.*)/s)))
    byKey.set(key, [...(byKey.get(key) ?? []), marker]);
  return Object.fromEntries(byKey);
}

function group(parser: ValueParser, names: string): Record<string, ValueParser> {
  return Object.fromEntries(names.split(' ').map((name) => [name, parser]));
}

const OWN = { ...group(text, 'to from output preset out-preset'), ...group('switch', 'json why help version') };
const DIALECT = {
  ...group(mark, 'delimiter newline'),
  ...group(text, 'quote escape encoding decimal date-format locale time-zone'),
  ...group('switch', 'nested verbatim'),
};
const READ: Record<string, ValueParser> = {
  ...DIALECT,
  ...group(text, 'quote-mode invalid-bytes comment key-case duplicate-keys extra-cells missing-cells'),
  ...group(text, 'drop-cells repeated-headers line-key on-bad-row engine'),
  ...group(
    count,
    'first-year skip-lines header-rows skip-footer table limit max-bad-rows max-field-size max-row-size max-columns sample-rows',
  ),
  ...group(list, 'header select omit required'),
  'null-values': markers,
  ...group(pairs, 'key-map converters'),
  ...group(
    'switch',
    'merge-delimiters skip-empty-rows trim infer infer-dates infer-amounts infer-placeholders infer-all quoted-nulls unescape-formulas copy-cells keep-raw',
  ),
};
const WRITE = {
  ...Object.fromEntries(Object.entries(DIALECT).map(([name, parser]) => [`out-${name}`, parser])),
  ...group(list, 'columns excel-text'),
  ...group(text, 'null-value empty-value'),
  quoting: (value: string) => (/^(?:auto|all|strings|never)$/.test(value) ? value : list(value).filter(Boolean)),
  ...group('switch', 'out-header quote-header quote-empty escape-formulas bom append sep-line final-newline'),
};
const IMPORTING = {
  ...group(text, 'db table rejects existing'),
  ...group('switch', 'dry-run create timestamps copy'),
  identifier: list,
  'batch-size': count,
};
const GROUPS: ['own' | 'importing' | 'read' | 'write', Record<string, ValueParser>][] = [
  ['own', OWN],
  ['importing', IMPORTING],
  ['read', READ],
  ['write', WRITE],
];
const SHORT: Readonly<Record<string, string>> = { '-o': '--output', '-h': '--help', '-v': '--version' };
/** What --no-X means for options that are no switches. */
const SWITCHED_OFF: Values = { header: false, quote: null, 'out-quote': null };

/** Puts the flag in place of each option that a message advises. Quoted text is the user's, and stays. */
export function withFlags(message: string): string {
  const advice = /"(?:[^"\\]|\\.)*"|(?<=\b(?:[Ss]et|[Rr]aise|see|option) )[a-zA-Z]+|\b[a-z]+(?:[A-Z][a-z]+)+\b/g;
  return message.replace(advice, (word) => {
    const name = kebabCase(word);
    return Object.hasOwn(READ, name) || Object.hasOwn(WRITE, name) ? `--${name}` : word;
  });
}

export function parseFlags(args: readonly string[]): Flags {
  const flags: Flags = { positionals: [], own: {}, importing: {}, read: {}, write: {} };
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') flags.positionals.push(...rest.splice(0));
    else if (arg === '-' || !arg.startsWith('-')) flags.positionals.push(arg);
    else takeFlag(flags, SHORT[arg] ?? arg, rest);
  }
  // For the other commands, --table counts the tables in a file.
  if (flags.positionals[0] !== 'import' && flags.importing.table !== undefined) {
    flags.read.table = count(flags.importing.table);
    delete flags.importing.table;
  }
  const { inferDates: dates, inferAmounts: amounts, inferPlaceholders: placeholders, inferAll, ...read } = flags.read;
  if (inferAll) read.infer = 'all';
  else if (dates || amounts || placeholders) read.infer = { dates, amounts, placeholders };
  return withPresets({ ...flags, read });
}

/** Other flags overrule a preset. Of several presets, the later overrules the earlier. */
function withPresets(flags: Flags): Flags {
  const [read, write]: Values[] = [{}, {}];
  for (const preset of presetsIn('--preset', flags.own.preset))
    Object.assign(preset === presets.excel ? write : read, preset);
  Object.assign(write, ...presetsIn('--out-preset', flags.own.outPreset));
  return { ...flags, read: { ...read, ...flags.read }, write: { ...write, ...flags.write } };
}

function presetsIn(flag: string, names: string | undefined): Values[] {
  return (names?.split(',') ?? []).map((name) => {
    const found = Object.entries(presets).find(([known]) => known === name || kebabCase(known) === name);
    if (!found) throw invalidOption(`${flag} must be ${Object.keys(presets).join(' or ')}, not ${show(name)}.`);
    return found[1];
  });
}

/** A fix as flags that can be pasted into a shell. Undefined if a flag cannot hold one of its values. */
export function flagsOf(fix: Fix): string | undefined {
  const flags = Object.entries(fix).map(([option, value]) => {
    const name = kebabCase(option);
    if (typeof value === 'boolean' || value === null) return value ? `--${name}` : `--no-${name}`;
    if (option === 'infer') return inferFlags(value);
    const pairsOf = (map: object): string[] =>
      Object.entries(map).flatMap(([key, each]) => [each].flat().map((item) => `${key}=${item}`));
    const items = isPlainObject(value) ? pairsOf(value) : [value].flat().map(String);
    const text = items.join(',').replace(/[\t\r\n]/g, (char) => JSON.stringify(char).slice(1, -1));
    const spelt = READ[name] === mark ? text.replaceAll('\x01', '\\x01').replaceAll('\x1f', '\\x1f') : text;
    if (printable(spelt) !== spelt || (typeof value === 'object' && items.some((item) => /[,\t\r\n]/.test(item))))
      return undefined;
    return `--${name} ${shellWord(spelt)}`;
  });
  return flags.includes(undefined) ? undefined : flags.join(' ');
}

export function shellWord(text: string): string {
  return /^[\w.,/=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function inferFlags({ only, except, ...kinds }: NonNullable<Fix['infer']>): string | undefined {
  const names = Object.entries(kinds).flatMap(([kind, isOn]) => (isOn ? `--infer-${kind}` : []));
  return only || except ? undefined : names.join(' ');
}

function kebabCase(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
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
  const option = (target === 'write' ? name.replace(/^out-/, '') : name).replace(/-(\w)/g, (_, letter) =>
    letter.toUpperCase(),
  );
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
  return name === 'header' && /^(true|false|auto)$/.test(value)
    ? value === 'auto'
      ? value
      : value === 'true'
    : parser(value);
}
