import type { Column, TableName } from '../column';
import { hex } from '../common';
import type { Answer, Bound, Cells, Connection } from '../connection';
import { INCOMING, Statement } from '../statement';

/** Settings that hold for one statement only, so that callbacks find the session as it was. */
const SETTINGS = {
  // In a zone that puts its clocks back, two moments have the same text. The present offset leaves now() as it is.
  time_zone: `concat(if(now() < utc_timestamp(), '', '+'), time_format(least(timediff(now(), utc_timestamp()), time '13:00:00'), '%H:%i'))`,
  sql_mode: `concat(@@session.sql_mode, ',NO_AUTO_VALUE_ON_ZERO')`,
};

export interface Surroundings {
  /** Whether the session's time zone may change its offset. */
  hasShiftingZone: boolean;
  /** By the place of their columns. */
  collations: readonly (string | null)[];
}

export function backquoted(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export class MysqlStatement extends Statement {
  readonly #surroundings: Surroundings;
  readonly #settings = new Set<keyof typeof SETTINGS>();

  constructor(connection: Connection, table: TableName, surroundings: Surroundings) {
    super(connection, table);
    this.#surroundings = surroundings;
  }

  override async send(text: string): Promise<Answer> {
    const names = [...this.#settings];
    if (names.length === 0) return super.send(text);
    const changes = names.map((name) => `@rowmill_${name} = @@session.${name}, session ${name} = ${SETTINGS[name]}`);
    await this.connection.execute(`set ${changes.join(', ')}`);
    try {
      return await super.send(text);
    } finally {
      // Only a lost connection fails here, and the next statement reports that.
      await this.connection
        .execute(`set ${names.map((name) => `session ${name} = @rowmill_${name}`).join(', ')}`)
        .catch(() => {});
    }
  }

  /** Where 0 is an id, the keyword would give that. */
  override defaultOf(column: Column): string {
    return column.counts ? 'null' : 'default';
  }

  /** MariaDB copies one long column to a shorter one without a check. It does check the result of a function. */
  override assignment(column: Column, source: string): string {
    const isChecked = source === 'default' || !/^\w*(?:text|blob)/.test(column.type);
    return `${backquoted(this.table.name)}.${column.sql} = ${isChecked ? source : `concat(${source})`}`;
  }

  /** A union takes its types from its parts. The empty first one gives text the collation of its column. */
  override incoming(columns: readonly Column[], rows: readonly Cells[]): string {
    const models = columns.map(({ place }) => {
      const collation = this.#surroundings.collations[place];
      return collation ? `convert('' using ${collation.split('_')[0]}) collate ${backquoted(collation)}` : 'null';
    });
    // Text would be compared with a decimal as a double.
    const scales = new Map(columns.map((column) => [column, /^decimal\(\d+,(\d+)/.exec(column.type)?.[1]]));
    const spelt = this.numbered(columns, rows, (cell, column) => {
      const scale = scales.get(column);
      return scale ? `cast(${this.bind(cell)} as decimal(65, ${scale}))` : this.value(cell, column);
    });
    const model = `select ${this.named(columns, ['0', ...models])} from dual where false`;
    return `(${[model, ...spelt].join(' union all select ')}) as ${INCOMING}`;
  }

  override update(columns: readonly Column[], rows: readonly Cells[], match: string, setClause: () => string): string {
    return `update ${this.table.sql} join ${this.incoming(columns, rows)} on ${match} ${setClause()}`;
  }

  protected override value(cell: Bound, column: Column): string {
    // Older drivers know bytes only as a Buffer.
    if (cell instanceof Uint8Array) return `unhex(${this.bind(hex(cell))})`;
    if (column.kind === 'instant' && typeof cell === 'string') return this.#moment(cell);
    if (column.counts && cell !== null && Number(cell) === 0) this.#settings.add('sql_mode');
    return this.bind(cell);
  }

  /** A timestamp reads its text in the session's zone. Text that is no moment is left for the server to refuse. */
  #moment(text: string): string {
    const { hasShiftingZone } = this.#surroundings;
    if (hasShiftingZone) this.#settings.add('time_zone');
    const isUtc = text.endsWith('Z');
    if (!isUtc && !hasShiftingZone) return this.bind(text);
    const [clock, zone] = isUtc ? [text.slice(0, -1), "'+00:00'"] : [text, '@rowmill_time_zone'];
    return `coalesce(convert_tz(${this.bind(clock)}, ${zone}, @@session.time_zone), ${this.bind(clock)})`;
  }
}
