// Makes nested rows of flat ones.
import { CsvError } from '../core/errors';
import { generate, keySource } from '../core/generated-code';
import { pathOf, type Step } from '../core/key-path';
import { setKey } from '../core/set-key';
import { show } from '../core/show';
import type { ReadSettings } from '../options/read-settings';
import type { Failure } from '../plan/columns/column';
import type { Block } from '../tokenizer/block';
import type { Builder } from './row-builder';

type Keyed = Record<string, unknown>;

/** A column, or an object or array of further nodes. `key` is that of its first column. */
interface Node {
  key: string;
  children?: Map<Step, Node>;
  isArray?: boolean;
}

/** A file may leave out some items of an array, but a key such as sales[2031] has no index. */
const SPARE_INDEXES = 16;
/** Left-out items become nulls in every row. Without a bound, N columns such as a7[N] would make N * N of them. */
const GAPS_PER_COLUMN = 64;
const SPARE_GAPS = 1024;
/** A literal of more values takes much memory to compile, and is too long for an engine to optimise. */
const MAX_GENERATED_VALUES = 20_000;
/** For a shorter run, generating code costs more than it saves. */
const GENERATES_FROM = 20;

/** If a row would have too many gaps, the columns under each name that has more than its share stay plain keys. */
function boundedTreeOf(keys: readonly string[]): Node {
  const pathIn = (key: string): Step[] => pathOf(key, keys.length + SPARE_INDEXES);
  const tree = treeOf(keys, pathIn);
  if (sizeOf(tree).gaps <= keys.length * GAPS_PER_COLUMN + SPARE_GAPS) return tree;
  const sparseNames = new Set<Step>();
  for (const [name, child] of tree.children ?? []) {
    const { gaps, columns } = sizeOf(child);
    if (gaps > columns * GAPS_PER_COLUMN) sparseNames.add(name);
  }
  return treeOf(keys, (key) => {
    const path = pathIn(key);
    return sparseNames.has(path[0]) ? [key] : path;
  });
}

/** `gaps` are the items of arrays that no column fills. `values` counts those, the columns, and the objects and arrays. */
function sizeOf({ children, isArray }: Node): { columns: number; gaps: number; values: number } {
  const size = { columns: children ? 0 : 1, gaps: 0, values: 1 };
  let length = 0;
  for (const [step, child] of children ?? []) {
    const { columns, gaps, values } = sizeOf(child);
    size.columns += columns;
    size.gaps += gaps;
    size.values += values;
    if (isArray) length = Math.max(length, (step as number) + 1);
  }
  const ownGaps = children && isArray ? length - children.size : 0;
  return { columns: size.columns, gaps: size.gaps + ownGaps, values: size.values + ownGaps };
}

/** Throws `duplicate-key` where two keys claim one place. */
function treeOf(keys: readonly string[], pathIn: (key: string) => Step[]): Node {
  const root: Node = { key: '', children: new Map(), isArray: false };
  for (const key of keys) {
    const path = pathIn(key);
    let node = root;
    path.forEach((step, depth) => {
      if (!node.children || node.isArray !== (typeof step === 'number')) throw clash(node.key, key);
      const known = node.children.get(step);
      const isLeaf = depth === path.length - 1;
      if (known && isLeaf) throw clash(known.key, key);
      const child =
        known ?? (isLeaf ? { key } : { key, children: new Map(), isArray: typeof path[depth + 1] === 'number' });
      node.children.set(step, child);
      node = child;
    });
  }
  return root;
}

function clash(first: string, key: string): CsvError {
  const reason = `The columns ${show(first)} and ${show(key)} claim the same place in a nested row.`;
  return new CsvError('duplicate-key', `${reason} Rename one with keyMap, or leave it out with omit.`, { key, reason });
}

/** One literal that gives what `#valueOf` does for a row with all its keys. */
function sourceOf({ key, children, isArray }: Node): string {
  if (!children) return `flat[${JSON.stringify(key)}]`;
  if (!isArray) return `{${[...children].map(([name, child]) => `${keySource(name as string)}: ${sourceOf(child)}`)}}`;
  const items: string[] = [];
  for (const [index, child] of children) items[index as number] = `${sourceOf(child)} ?? null`;
  return `helper([${Array.from(items, (item = 'null') => item)}])`;
}

/** Nests the rows of another builder. */
export class NestingBuilder implements Builder {
  readonly failures: Failure[];
  readonly #flat: Builder;
  readonly #keys: ReadonlySet<string>;
  readonly #tree: Node;
  /** What an empty cell has become. */
  readonly #empty: unknown;
  #generated: ((flat: Keyed) => unknown) | undefined;
  #mayGenerate: boolean;

  constructor(flat: Builder, keys: readonly string[], { infer, dropCells }: ReadSettings) {
    this.failures = flat.failures;
    this.#flat = flat;
    this.#keys = new Set(keys);
    this.#tree = boundedTreeOf(keys);
    this.#mayGenerate = !dropCells && sizeOf(this.#tree).values <= MAX_GENERATED_VALUES;
    this.#empty = infer ? null : '';
  }

  prepare(block: Block): void {
    this.#flat.prepare(block);
  }

  buildRun(block: Block, from: number, to: number, rows: unknown[]): number {
    const start = rows.length;
    if (this.#mayGenerate && to - from >= GENERATES_FROM) {
      this.#mayGenerate = false;
      this.#generated = generate(`return (flat) => (${sourceOf(this.#tree)})`, this.#trimmed);
    }
    try {
      return this.#flat.buildRun(block, from, to, rows);
    } finally {
      for (let i = start; i < rows.length; i++)
        rows[i] = this.#generated?.(rows[i] as Keyed) ?? this.#valueOf(this.#tree, rows[i] as Keyed);
    }
  }

  build(block: Block, record: number, extraEnd: number): unknown {
    const flat = this.#flat.build(block, record, extraEnd) as Keyed | undefined;
    if (!flat) return flat;
    const row = this.#valueOf(this.#tree, flat) as Keyed;
    for (const key of Object.keys(flat))
      if (!this.#keys.has(key) && !Object.hasOwn(row, key)) setKey(row, key, flat[key]);
    return row;
  }

  #valueOf({ key, children, isArray }: Node, flat: Keyed): unknown {
    if (!children) return Object.hasOwn(flat, key) ? flat[key] : undefined;
    if (!isArray) {
      const object: Keyed = {};
      for (const [name, child] of children) {
        const value = this.#valueOf(child, flat);
        if (value !== undefined || (!child.children && Object.hasOwn(flat, child.key)))
          setKey(object, name as string, value);
      }
      return object;
    }
    const items: unknown[] = [];
    for (const [index, child] of children) {
      while (items.length < (index as number)) items.push(null);
      items[index as number] = this.#valueOf(child, flat) ?? null;
    }
    return this.#trimmed(items);
  }

  /** The columns are as many as the longest array needs. */
  readonly #trimmed = (items: unknown[]): unknown[] => {
    while (items.length > 0 && this.#isEmpty(items[items.length - 1])) items.pop();
    return items;
  };

  #isEmpty(value: unknown): boolean {
    if (value === null || value === this.#empty) return true;
    const isContainer =
      Array.isArray(value) || (typeof value === 'object' && Object.getPrototypeOf(value) === Object.prototype);
    return isContainer && Object.values(value as object).every((each) => each === undefined || this.#isEmpty(each));
  }
}
