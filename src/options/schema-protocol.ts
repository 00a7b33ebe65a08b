// All that reading and writing know of schemas. A schema brings its own code, so a program without one bundles none.

/** Registered, so that a schema from the ESM build works with the CommonJS one. */
export const SCHEMA_HOOKS: unique symbol = Symbol.for('rowmill.schema');

/** A declaration of rows, made by `schema` from `rowmill/schema`. */
export interface Schema<Row = unknown> {
  /** Never there at run time: it carries the type. */
  readonly '~row'?: { readonly type: Row };
  /** The keys of the declared columns, in order. */
  readonly keys: readonly string[];
}

export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path?: readonly unknown[] | undefined }[] };

/** The part of the Standard Schema interface (Zod, Valibot, ArkType) that is used here. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** The type of the rows that a schema gives. */
export type RowOf<Declared> =
  Declared extends StandardSchema<unknown>
    ? NonNullable<Declared['~standard']['types']>['output']
    : Declared extends Schema<infer Row>
      ? Row
      : never;

export function isOwnSchema(value: unknown): value is Schema {
  return typeof value === 'object' && value !== null && SCHEMA_HOOKS in value;
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | undefined)?.['~standard']?.validate === 'function';
}

/** The hooks of one of our own schemas, as the layer that asks has declared them. */
export function hooksOf<Hooks>(schema: unknown): Hooks | undefined {
  return isOwnSchema(schema) ? (schema as unknown as { [SCHEMA_HOOKS]: Hooks })[SCHEMA_HOOKS] : undefined;
}
