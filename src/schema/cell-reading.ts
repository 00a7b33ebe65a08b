import { globalOf } from '#platform';
import { isDate } from '../core/kinds';
import { showList } from '../core/show';
import { ColumnWarnings } from '../guess/types/column-warnings';
import { type DeclaredType, declaredType, numeric } from '../guess/types/declared-types';
import type { PendingColumn, ReadContext } from '../guess/types/pending-column';
import { awaiting, isPending } from '../plan/columns/awaiting';
import { type CellReader, Invalid, type Reading } from '../plan/columns/column';
import { narrow } from '../values/narrow';
import { declaredDecimal } from '../values/numbers/read-number';
import { judging, suspectValue, type Warn } from './checks';
import { type CellContext, type ColumnSpec, takesContext } from './col';

/** What the columns of one read share. */
export interface Surroundings {
  warn: Warn;
  /** Those of the record in hand, if a function takes a context. */
  cells: readonly string[];
  /** For the index of each unique column, the last line on which it was empty. Its value does not tell, if it has a default. */
  lastEmptyLines: Map<number, number>;
}

type ContextAt = (line: number) => CellContext;

const EMPTY = new Invalid('must not be empty').named('empty-cell');

/** Reads a declared column from the file's column at `index`, which is -1 if there is none. */
export function pendingColumn(
  key: string,
  spec: ColumnSpec,
  index: number,
  header: string,
  context: ReadContext,
  surroundings: Surroundings,
): PendingColumn {
  const contextAt: ContextAt = (line) => ({ key, header, line, cells: surroundings.cells });
  const type = typeOf(key, spec, context, contextAt);
  return {
    key,
    index,
    tally: index < 0 ? undefined : type.tally,
    isInferred: false,
    settle(hints) {
      const reading = type.settle(hints);
      const { required, unique } = spec;
      const check = judging(spec.check, 'is not valid');
      const fallback = defaultReader(spec, contextAt);
      const read: CellReader = (text, place) => {
        if (text !== '') return check?.(place.line, text) ?? reading.read(text, place);
        if (unique) surroundings.lastEmptyLines.set(index, place.line);
        return required ? EMPTY : fallback(text, place);
      };
      const shortcut = index < 0 || check ? undefined : reading.shortcut;
      const hasDefault = (spec.default ?? null) !== null;
      return {
        ...reading,
        read,
        shortcut,
        readBytes: index < 0 || check ? undefined : reading.readBytes,
        header,
        isRequired: required,
        hasDefault,
        computesDefault: typeof spec.default === 'function',
        readsNullAsEmpty: true,
        verify: verifier(key, spec, header, surroundings.warn),
      };
    },
  };
}

export function verifier(key: string, spec: ColumnSpec, header: string, report: Warn): Reading['verify'] {
  const [validate, warn] = [judging(spec.validate, 'is not valid'), judging(spec.warn, 'looks wrong')];
  if (!validate && !warn) return undefined;
  return (value, { line }) => {
    if (value === null) return undefined;
    const invalid = validate?.(line, value);
    const doubt = !invalid && warn?.(line, value);
    if (isPending(doubt)) return doubt;
    if (doubt) report(suspectValue(doubt, line, { key, header }));
    return invalid;
  };
}

/** Rows are the caller's to change, so they share no object. */
function defaultReader({ default: value = null }: ColumnSpec, contextAt: ContextAt): CellReader {
  if (typeof value === 'function') {
    const compute = awaiting((line: number) => (takesContext(value) ? value('', contextAt(line)) : value()));
    return (_text, { line }) => compute(line, line);
  }
  const isData = isDate(value) || Array.isArray(value) || value?.constructor === Object;
  return isData ? () => globalOf('structuredClone')(value) : () => value;
}

function typeOf(
  key: string,
  { kind, parse, members = [], decimal, format }: ColumnSpec,
  context: ReadContext,
  contextAt: ContextAt,
): DeclaredType {
  const { settings, dates } = context;
  const spelling = {
    decimal: decimal ?? settings.decimal,
    dates: format ? { ...dates, format } : dates,
    warnings: new ColumnWarnings(key, context),
    formatOption: "the column's format",
  };
  if (parse) return { tally: undefined, settle: () => ({ type: 'custom', read: parser(parse, contextAt) }) };
  if (kind === 'decimal') return numeric(kind, 'a number', declaredDecimal, spelling);
  if (kind === 'enum' || kind === 'rest')
    return { tally: undefined, settle: () => ({ type: kind, read: memberReader(members) }) };
  return declaredType(kind, spelling);
}

function parser(parse: (text: string, context: CellContext) => unknown, contextAt: ContextAt): CellReader {
  const plain = parse as (text: string) => unknown;
  const call = awaiting<string, number>(
    takesContext(parse) ? (text, line) => parse(text, contextAt(line)) : (text) => plain(text),
  );
  return (text, { line }) => {
    try {
      return call(line, text, line);
    } catch (error) {
      return new Invalid('could not be read', error);
    }
  };
}

function memberReader(members: readonly string[]): CellReader {
  const fold = (text: string): string => narrow(text).trim().toLowerCase().replace(/\s+/g, ' ');
  const misfit = new Invalid(`is not one of ${showList(members)}`);
  const exact = new Map(members.map((member) => [member, member]));
  const folded = new Map<string, string | Invalid>();
  for (const member of exact.keys()) folded.set(fold(member), folded.has(fold(member)) ? misfit : member);
  return (text) => exact.get(text) ?? folded.get(fold(text)) ?? misfit;
}
