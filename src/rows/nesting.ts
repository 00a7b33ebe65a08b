// Makes nested rows of flat ones.
import { CsvError } from '../core/errors';
import { generate, keySource } from '../core/generated-code';
import { pathOf, type Step } from '../core/key-path';
import { setKey } from '../core/set-key';
import { show } from '../core/show';
import type { ReadSettings } from '../options/read-settings';
import type { Block } from '../tokenizer/block';
import type { Failure } from './bad-rows';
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
/** For a shorter run, generating code costs more than it saves. */
const GENERATES_FROM = 20;

/** Throws `duplicate-key` where two keys claim one place. */
function treeOf(keys: readonly string[]): Node {
  const root: Node = { key: '', children: new Map(), isArray: false };
  for (const key of keys) {
    const path = pathOf(key, keys.length + SPARE_INDEXES);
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
    this.#mayGenerate = !dropCells;
    this.failures = flat.failures;
    this.#flat = flat;
    this.#keys = new Set(keys);
    this.#tree = treeOf(keys);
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
