import { isPromise } from '../../core/kinds';
import type { StandardResult, StandardSchema } from '../../options/schema-protocol';
import type { Failure } from './column';
import { type Column, Invalid } from './column';
import type { Gatherer, RowOutlet } from './gatherer';

/** Gives each row, as the other options make it, to a Standard Schema, and passes on what that returns. */
export function standardGatherer(schema: StandardSchema, columns: readonly Column[]): Gatherer {
  const byKey = new Map(columns.map((column) => [column.key, column]));

  function settle(result: StandardResult<unknown>, outlet: RowOutlet): undefined {
    if (!result.issues) outlet.emit(result.value);
    else outlet.reject(outlet.origin(), result.issues.map(failureOf));
  }

  function failureOf({ message, path }: { message: string; path?: readonly unknown[] }): Failure {
    const [step] = path ?? [];
    const name = typeof step === 'object' ? (step as { key: unknown }).key : step;
    if (name === undefined) return { invalid: new Invalid(message), isForeign: true };
    const column = typeof name === 'number' ? columns[name] : byKey.get(name as string);
    const key = column?.key ?? String(name);
    return { key, header: column?.header ?? key, invalid: new Invalid(message), isForeign: true };
  }

  return {
    add(_block, _record, outlet) {
      const row = outlet.build();
      if (!row) return undefined;
      const fail = (error: unknown): undefined => {
        outlet.reject(outlet.origin(), [{ invalid: new Invalid('the schema failed', error) }]);
      };
      try {
        const result = schema['~standard'].validate(row);
        return isPromise(result)
          ? Promise.resolve(result as Promise<StandardResult<unknown>>).then((settled) => settle(settled, outlet), fail)
          : settle(result, outlet);
      } catch (error) {
        return fail(error);
      }
    },
  };
}
