import type { Column, TableName } from '../column';
import type { Bound, Cells, Connection } from '../connection';
import { type CompiledSql, INCOMING, PLACE, Statement } from '../statement';
import { arrayLiteral } from './arrays';

/** The type that a column's values are cast to. It has no length and no domain, since a cast would cut text short. */
export interface Cast {
  type: string;
  /** Whether a list of such values can be bound as one array. */
  isListable: boolean;
  /** What has to be done after the cast. */
  read?(sql: string): string;
}

/** Binds all values as text and casts them itself, so that no driver has a say in what they mean. */
export class PostgresStatement extends Statement {
  readonly #casts: readonly Cast[];
  /**
   * The planner overrates the cost of many probes of an index, and would read the whole table for each batch. So the
   * arrays go into subqueries, of which it expects ten rows. Without a unique index that guess could cost far more.
   */
  readonly #hidesCount: boolean;

  constructor(connection: Connection, table: TableName, casts: readonly Cast[], hidesCount: boolean) {
    super(connection, table);
    this.#casts = casts;
    this.#hidesCount = hidesCount;
  }

  override embed(compiled: CompiledSql): string {
    const before = this.parameters.length;
    return super
      .embed(compiled)
      .replace(/'[^']*'|"[^"]*"|\$(\d+)/g, (text, number) => (number ? `$${before + Number(number)}` : text));
  }

  override values(columns: readonly Column[], rows: readonly Cells[]): string {
    const isComplete = (cells: Cells): boolean => columns.every(({ place }) => cells[place] !== undefined);
    return rows.every(isComplete) ? `select ${this.#arrays(columns, rows).join(', ')}` : super.values(columns, rows);
  }

  override incoming(columns: readonly Column[], rows: readonly Cells[]): string {
    const places = `generate_series(0, ${rows.length - 1})`;
    const sources = [this.#hidesCount ? `unnest(array(select ${places}))` : places, ...this.#arrays(columns, rows)];
    return `(select ${this.named(columns, sources)}) as ${INCOMING}`;
  }

  /**
   * A table that was analysed during an import counts as empty, and the planner would compare each of its rows with each
   * incoming one. `offset 0` leaves it only one way: to probe the index for each.
   */
  override find(list: readonly string[], source: string, match: string): string {
    if (!this.#hidesCount) return super.find(list, source, match);
    const probe = `select ${list.join(', ')} from ${this.table.sql} where ${match} offset 0`;
    return `select ${INCOMING}.${PLACE}, rowmill_found.* from ${source} join lateral (${probe}) as rowmill_found on true`;
  }

  protected override bind(value: unknown): string {
    return `$${this.parameters.push(value)}`;
  }

  protected override value(cell: Bound, { place }: Column): string {
    const { type, read = String } = this.#casts[place];
    return read(`${this.bind(cell === null ? null : String(cell))}::text::${type}`);
  }

  /** One array for each column, so that the statement stays short however many rows it holds. */
  #arrays(columns: readonly Column[], rows: readonly Cells[]): string[] {
    return columns.map(({ place }) => {
      const { type, isListable, read = String } = this.#casts[place];
      const array = `${this.bind(arrayLiteral(rows.map((cells) => cells[place])))}::text::${isListable ? type : 'text'}[]`;
      const items = this.#hidesCount ? `unnest((select ${array}))` : `unnest(${array})`;
      return read(isListable ? items : `${items}::${type}`);
    });
  }
}
