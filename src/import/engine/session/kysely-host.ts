import {
  CompiledQuery,
  type KyselyPlugin,
  type OperationNode,
  type RootOperationNode,
  type SelectQueryNode,
  sql,
  type TableNode,
} from 'kysely';
import { CsvError } from '../../../core/errors';
import { show, showValue } from '../../../core/show';
import { invalidOption } from '../../../options/option-rules';
import type { ResultRow } from '../../dialects/connection';
import type { DatabaseKind } from '../../dialects/dialect';
import { mysql } from '../../dialects/mysql/mysql';
import { postgres } from '../../dialects/postgres/postgres';
import { sqlite } from '../../dialects/sqlite/sqlite';
import { type Database, type Host, newSavepoint, type Transaction } from './host';

/** Told apart by what they compile, since classes differ between copies of Kysely and between drivers. */
const KINDS = new Map([
  ['"a" $1', postgres],
  ['`a` ?', mysql],
  ['"a" ?', sqlite],
]);

const CHANGES_SCHEMA = /^(?:Alter|Create|Drop)/;
const COMMITS =
  /^\s*(?:(?:create|drop)(?!\s+temporary)|alter|rename|truncate|lock|begin|start|commit|analyze|optimize)\b/i;

/** Callers' transactions that an import is using. A second one would roll back the first one's rows with its own. */
const busy = new WeakSet<Database>();

export function kyselyHost(db: Database): Host {
  if (typeof db?.withoutPlugins !== 'function')
    throw new CsvError('invalid-input', `The database must be a Kysely instance, not ${showValue(db)}.`);
  const kind = KINDS.get(sql`${sql.id('a')} ${1}`.compile(db.withoutPlugins()).sql);
  if (!kind) throw new CsvError('not-supported', 'Importing works with PostgreSQL, MySQL, MariaDB and SQLite only.');
  return {
    kind,
    isInTransaction: db.isTransaction,
    transact: (work) =>
      db.isTransaction
        ? underSavepoint(db, transactionOf(db, kind), work)
        : db.transaction().execute((inner) => work(transactionOf(inner, kind))),
  };
}

function transactionOf(transaction: Database, kind: DatabaseKind): Transaction {
  const plain = transaction.withoutPlugins();
  const guard = new CallbackGuard(kind);
  return {
    execute: (text, parameters) => plain.executeQuery<ResultRow>(CompiledQuery.raw(text, parameters as unknown[])),
    // As Kysely itself would name it, so with `withSchema` and naming plugins applied.
    nameOf(table) {
      const { from } = transaction.selectFrom(table).selectAll().compile().query as SelectQueryNode;
      const node = from?.froms[0] as OperationNode;
      if (node.kind !== 'TableNode') throw invalidOption(`${show(table)} is not the name of a table.`);
      const { schema, identifier } = (node as TableNode).table;
      return { schema: schema?.name, name: identifier.name };
    },
    caller: {
      // Another object, which is not busy, so that a callback can import too.
      db: transaction.withPlugin(guard),
      get unanswered() {
        return guard.unanswered;
      },
      compile: (expression) => sql`(${expression})`.compile(transaction),
    },
  };
}

async function underSavepoint(
  db: Database,
  transaction: Transaction,
  work: (transaction: Transaction) => Promise<void>,
): Promise<void> {
  if (busy.has(db)) {
    const advice = 'Await one before starting the next, and in a callback use the db that it is given.';
    throw new CsvError('invalid-input', `Another import is running in this transaction. ${advice}`);
  }
  const { execute } = transaction;
  const savepoint = newSavepoint();
  busy.add(db);
  try {
    await execute(savepoint);
    try {
      await work(transaction);
    } catch (error) {
      await execute(`rollback to ${savepoint}`);
      await execute(`release ${savepoint}`);
      throw error;
    }
    await execute(`release ${savepoint}`);
  } finally {
    busy.delete(db);
  }
}

/** Watches the queries that callbacks make in an import's transaction. */
class CallbackGuard implements KyselyPlugin {
  /** A plugin is not told of a query's failure, only of its result. */
  unanswered = 0;
  readonly #kind: DatabaseKind;

  constructor(kind: DatabaseKind) {
    this.#kind = kind;
  }

  transformQuery({ node }: { node: RootOperationNode }): RootOperationNode {
    const commits = node.kind === 'RawNode' ? COMMITS.test(node.sqlFragments[0]) : CHANGES_SCHEMA.test(node.kind);
    if (commits && this.#kind.commitsAtSchemaChange) {
      const message = `${this.#kind.name} would commit the import at this statement. Change the schema before it.`;
      throw new CsvError('not-supported', message);
    }
    this.unanswered++;
    return node;
  }

  readonly transformResult: KyselyPlugin['transformResult'] = async ({ result }) => {
    this.unanswered--;
    return result;
  };
}
