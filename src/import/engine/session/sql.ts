// SQL of the caller's own. It has the shape of Kysely's raw queries, so that either tag serves with any kind of `db`.

/** Made with `sql`, with Kysely's tag of that name, or with Kysely's expression builder. */
export interface Sql {
  toOperationNode(): { readonly kind: string };
}

export interface RawNode {
  readonly kind: 'RawNode';
  readonly sqlFragments: readonly string[];
  readonly parameters: readonly { readonly kind: string; readonly value?: unknown }[];
}

export function isSql(value: unknown): value is Sql {
  return typeof (value as Sql | undefined)?.toOperationNode === 'function';
}

export function rawNode(sqlFragments: readonly string[], parameters: RawNode['parameters'] = []): RawNode {
  return { kind: 'RawNode', sqlFragments, parameters };
}

/** A tag for SQL in `onConflict`. Each value in it is bound, unless it is such SQL itself. */
export function sql(fragments: TemplateStringsArray, ...values: unknown[]): Sql {
  const nodes = values.map((value) => (isSql(value) ? value.toOperationNode() : { kind: 'ValueNode', value }));
  return { toOperationNode: () => rawNode(fragments, nodes) };
}
