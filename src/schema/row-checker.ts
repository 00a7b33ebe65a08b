import { invalidOption } from '../options/option-rules';
import { awaiting, isPending } from '../plan/columns/awaiting';
import type { Column } from '../plan/columns/column';
import type { Gatherer, RowOutlet } from '../plan/columns/gatherer';
import type { Surroundings } from './cell-reading';
import { rowCompleter } from './checks';
import { takesContext } from './col';
import type { AnyRow, Declaration } from './declaration';
import { UniqueValues } from './unique';

/** For a schema without children. Unless it needs whole rows there is none, and rows are built in runs like any others. */
export function rowChecker(
  declaration: Declaration,
  columns: readonly Column[],
  surroundings: Surroundings,
): Gatherer | undefined {
  const { skip, validate, warn, derive } = declaration;
  const unique = UniqueValues.of(declaration, columns, surroundings);
  const needsCells = declaration.columns.some(([, column]) => {
    const spec = column.each ?? column;
    return takesContext(spec.parse) || takesContext(spec.default);
  });
  if (!skip && !validate && !warn && !derive && !unique && !needsCells) return undefined;
  const complete = rowCompleter(declaration, surroundings.warn);
  const isSkipped = skip && awaiting(skip);

  function finish(row: AnyRow, line: number, texts: () => string[], outlet: RowOutlet): Promise<void> | undefined {
    const skipping = isSkipped?.(row, row);
    const marks = skipping ? undefined : unique?.marksOf(row, line);
    const repeats = marks && unique?.repeatsIn(marks, texts);
    if (repeats?.length) return void outlet.reject(outlet.origin(), repeats);
    const invalid = skipping ? undefined : complete(row, line);
    const pending = [skipping, invalid].find(isPending);
    if (pending) return pending.settled.then(() => finish(row, line, texts, outlet));
    if (invalid) outlet.reject(outlet.origin(), [{ invalid }]);
    else if (!skipping) {
      if (marks) unique?.add(marks, line);
      outlet.emit(row);
    }
    return undefined;
  }

  return {
    add(block, record, outlet) {
      if (needsCells) surroundings.cells = block.textsOf(record);
      const row = outlet.build();
      return row && finish(row, block.lineOf(record), () => block.textsOf(record), outlet);
    },
    checkPart() {
      if (unique)
        throw invalidOption('A schema with a unique column cannot read a part, which does not see the others.');
    },
  };
}
