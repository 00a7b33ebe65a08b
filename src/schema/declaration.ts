import type { ColumnSpec, Verdict } from './col';

export type AnyRow = Record<string, unknown>;

/** A schema's checked declaration. */
export interface Declaration {
  columns: [key: string, spec: ColumnSpec][];
  children: [key: string, child: Declaration][];
  skip?: (row: AnyRow) => unknown;
  validate?: (row: AnyRow) => Verdict;
  warn?: (row: AnyRow) => Verdict;
  derive?: (row: AnyRow) => object;
}

/** The declaration and all below it, parents first. */
export function withDescendants(declaration: Declaration): Declaration[] {
  return [declaration, ...declaration.children.flatMap(([, child]) => withDescendants(child))];
}
