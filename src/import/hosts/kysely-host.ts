// Imports through Kysely. It loads nothing of that package, which is optional, and so builds its few nodes by hand.
import type { CompiledQuery, KyselyPlugin, OperationNode, RootOperationNode, SelectQueryNode, TableNode } from 'kysely';
import { CsvError } from '../../core/errors';
import { show } from '../../core/show';
import { invalidOption } from '../../options/option-rules';
import type { Connection, ResultRow } from '../dialects/connection';
import type { DatabaseKind } from '../dialects/dialect';
import { mysql } from '../dialects/mysql/mysql';
import { postgres } from '../dialects/postgres/postgres';
import { sqlite } from '../dialects/sqlite/sqlite';
import type { Host, Transaction } from '../engine/session/host';
import { type RawNode, rawNode } from '../engine/session/sql';
import type { KyselyDatabase } from './database';
import { exclusively, mayCommit, refuseIfItCommits, underSavepoint } from './transactions';

/** Told apart by what they compile, since classes differ between copies of Kysely and between drivers. */
const KINDS = new Map([
  ['"a" $1', postgres],
  ['`a` ?', mysql],
  ['"a" ?', sqlite],
]);
const NAME_AND_VALUE = [
  { kind: 'IdentifierNode', name: 'a' },
  { kind: 'ValueNode', value: 1 },
];
const CHANGES_SCHEMA = /^(?:Alter|Create|Drop)/;

export function kyselyHost(db: KyselyDatabase): Host {
  const kind = kindOf(db);
  const inCallers = (inner: KyselyDatabase, work: (transaction: Transaction) => Promise<void>): Promise<void> =>
    exclusively(db, () => underSavepoint(executorOf(inner), () => work(transactionOf(inner, kind, false))));
  return {
    kind,
    transact(work) {
      if (db.isTransaction) return inCallers(db, work);
      // Kysely does not know of a transaction that was begun on the driver's own connection.
      return db.connection().execute(async (one) => {
        const execute = executorOf(one);
        // One that has begun by itself may be on a pool's connection, where nobody would commit the import.
        if ((await kind.isInTransaction(execute)) && !(await kind.beginsByItself?.(execute)))
          return inCallers(one, work);
        return one.transaction().execute((inner) => work(transactionOf(inner, kind, true)));
      });
    },
  };
}

function kindOf(db: KyselyDatabase): DatabaseKind {
  const { sql } = compile(db.withoutPlugins(), rawNode(['', ' ', ''], NAME_AND_VALUE));
  const kind = KINDS.get(sql);
  // A dialect that goes through another query builder writes `?` for PostgreSQL too. Its adapter gives it away.
  if (kind && !(kind === sqlite && db.getExecutor().adapter.supportsTransactionalDdl)) return kind;
  throw new CsvError(
    'not-supported',
    "Importing works with PostgreSQL, MySQL, MariaDB and SQLite only, and this Kysely dialect cannot be told to be one of them. Pass the driver's own pool or connection.",
  );
}

const newQueryId = (): CompiledQuery['queryId'] => ({ queryId: Math.random().toString(36).slice(2) });

/** With the plugins of `db` applied. */
function compile(db: KyselyDatabase, node: RawNode): CompiledQuery {
  const [executor, queryId] = [db.getExecutor(), newQueryId()];
  return executor.compileQuery(executor.transformQuery(node as RootOperationNode, queryId), queryId);
}

function compiled(text: string, parameters: readonly unknown[] = []): CompiledQuery {
  return { sql: text, parameters, query: rawNode([text]) as RootOperationNode, queryId: newQueryId() };
}

function executorOf(db: KyselyDatabase): Connection['execute'] {
  const plain = db.withoutPlugins();
  return (text, parameters) => plain.executeQuery<ResultRow>(compiled(text, parameters));
}

function transactionOf(transaction: KyselyDatabase, kind: DatabaseKind, isOwn: boolean): Transaction {
  const guard = new CallbackGuard(kind);
  return {
    isOwn,
    execute: executorOf(transaction),
    // Kysely logs by wrapping the method of each connection, and a logger expects text. The class's own method hands
    // the query straight to the client.
    submit: (query) =>
      transaction.getExecutor().provideConnection(async (connection) => {
        const { executeQuery = connection.executeQuery } = Object.getPrototypeOf(connection);
        await executeQuery.call(connection, { ...compiled(''), sql: query });
      }),
    // As Kysely itself would name it, so with `withSchema` and naming plugins applied.
    nameOf(table) {
      const { from } = transaction.selectFrom(table).selectAll().compile().query as SelectQueryNode;
      const node = from?.froms[0] as OperationNode;
      if (node.kind !== 'TableNode') throw invalidOption(`${show(table)} is not the name of a table.`);
      const { schema, identifier } = (node as TableNode).table;
      return { schema: schema?.name, name: identifier.name };
    },
    caller: {
      db: transaction.withPlugin(guard),
      get unanswered() {
        return guard.unanswered;
      },
      compile: (expression) => compile(transaction, rawNode(['(', ')'], [expression.toOperationNode()])),
    },
  };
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
    if (node.kind === 'RawNode' ? mayCommit(node.sqlFragments[0]) : CHANGES_SCHEMA.test(node.kind))
      refuseIfItCommits(this.#kind);
    this.unanswered++;
    return node;
  }

  readonly transformResult: KyselyPlugin['transformResult'] = async ({ result }) => {
    this.unanswered--;
    return result;
  };
}
