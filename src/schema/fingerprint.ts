import { isDate, tagOf } from '../core/kinds';

/** Objects whose content shows only in their text. */
const SPELT_OUT = new Set(['RegExp', 'Error', 'URLSearchParams', 'String', 'Number', 'Boolean', 'BigInt']);

/** Makes texts that are the same for values of one kind and content. An object that shows no content equals only itself. */
export class Fingerprints {
  readonly #identities = new Map<unknown, number>();

  /** It keeps its own stack, since a cell of JSON may be nested deeper than calls can be. */
  of(root: unknown, ancestors = new Map<object, number>()): string {
    const words: string[] = [];
    const open: { holder?: object; rest: Iterator<unknown> }[] = [{ rest: [root].values() }];
    while (open.length > 0) {
      const { holder, rest } = open[open.length - 1];
      const { done, value } = rest.next();
      if (done) {
        open.pop();
        if (holder) ancestors.delete(holder);
      } else if (typeof value !== 'object' || value === null) words.push(this.#ofPrimitive(value));
      else if (ancestors.has(value)) words.push(`^${ancestors.get(value)}`);
      else {
        ancestors.set(value, ancestors.size);
        const content = this.#contentOf(value, ancestors);
        words.push(content ? `${kindOf(value)}(${content.length})` : this.#identityOf(value));
        open.push({ holder: value, rest: (content ?? []).values() });
      }
    }
    return words.join();
  }

  #ofPrimitive(value: unknown): string {
    if (typeof value === 'string') return `${value.length}"${value}`;
    if (typeof value === 'bigint') return `${value.toString(16)}n`;
    return typeof value === 'symbol' || typeof value === 'function' ? this.#identityOf(value) : String(value);
  }

  #identityOf(value: unknown): string {
    if (!this.#identities.has(value)) this.#identities.set(value, this.#identities.size);
    return `#${this.#identities.get(value)}`;
  }

  /** Undefined for an object that hides its content, as one with only private fields does. */
  #contentOf(value: object, ancestors: Map<object, number>): unknown[] | undefined {
    if (Array.isArray(value)) return value;
    if (isDate(value)) return [value.getTime()];
    const { toJSON } = value as { toJSON?: unknown };
    const shown = typeof toJSON === 'function' ? toJSON.call(value) : value;
    if (shown !== value) return [shown];
    const tag = tagOf(value);
    if (tag === 'Set' || tag === 'Map')
      return Array.from(value as Iterable<unknown>, (item) => this.of(item, ancestors)).sort();
    if (tag === 'ArrayBuffer') return [new Uint8Array(value as ArrayBuffer).join()];
    if (ArrayBuffer.isView(value)) return [new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join()];
    // Methods may be made anew for each value, so they say nothing about it.
    const fields = Object.entries(value).flatMap((field) => (typeof field[1] === 'function' ? [] : field));
    if (SPELT_OUT.has(tag)) return [String(value), ...fields];
    return fields.length > 0 || (isPlain(value) && Reflect.ownKeys(value).length === 0) ? fields : undefined;
  }
}

/** Also for an object from another realm. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function kindOf(value: object): string {
  return JSON.stringify(isPlain(value) ? 'Object' : `${Object.getPrototypeOf(value).constructor?.name}`);
}
