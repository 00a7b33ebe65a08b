// Imports through a bare driver.
import { invalidOption } from '../../options/option-rules';
import type { Connection } from '../dialects/connection';
import type { DatabaseKind } from '../dialects/dialect';
import type { CompiledSql } from '../dialects/statement';
import type { Caller, Host, Transaction } from '../engine/session/host';
import type { RawNode, Sql } from '../engine/session/sql';
import type { Driver, Untyped } from './drivers';
import { exclusively, mayCommit, refuseIfItCommits, underSavepoint } from './transactions';

/** The connection behind each `db` that a callback has got. */
const connections = new WeakMap<object, Untyped>();

export function driverHost(driver: Driver, db: object): Host {
  const { kind } = driver;
  return {
    kind,
    async transact(work) {
      const { connection, release } = await driver.acquire(connections.get(db) ?? db);
      const execute: Connection['execute'] = (text, parameters = []) => driver.execute(connection, text, parameters);
      const transactionOf = (isOwn: boolean): Transaction => ({
        isOwn,
        execute,
        submit: async (query) => void connection.query(query),
        nameOf,
        caller: callerOf(connection, kind),
      });
      let isBroken = true;
      try {
        await exclusively(release ? connection : db, async () => {
          // A transaction that is open on a pool's connection was left over, and nobody would commit it.
          const isCallers = (await kind.isInTransaction(execute)) && !release;
          isBroken = false;
          if (isCallers) return underSavepoint(execute, () => work(transactionOf(false)));
          await execute('begin');
          try {
            await work(transactionOf(true));
            await execute('commit');
          } catch (error) {
            // In SQLite the transaction is still open after a commit that has failed.
            await execute('rollback').catch(() => {
              isBroken = true;
            });
            throw error;
          }
        });
      } finally {
        release?.(isBroken);
      }
    },
  };
}

function nameOf(table: string): { schema: string | undefined; name: string } {
  const [, schema, name = table] = /^([^.]+)\.([^.]+)$/.exec(table) ?? [];
  return { schema, name };
}

/** Gives callbacks the connection behind a proxy, which sees the calls that they make. */
function callerOf(connection: Untyped, kind: DatabaseKind): Caller {
  let unanswered = 0;
  const watched =
    (method: (...args: unknown[]) => unknown) =>
    (...args: Untyped[]): unknown => {
      const text = args[0]?.sql ?? args[0];
      if (typeof text === 'string' && mayCommit(text)) refuseIfItCommits(kind);
      unanswered++;
      const result = method.apply(connection, args);
      // mysql2's query objects have a `then` that throws.
      if (!(result instanceof Promise)) return result;
      return result.then((answer) => {
        unanswered--;
        return answer;
      });
    };
  const db = new Proxy(connection, {
    get(target, name) {
      const member = target[name];
      return typeof member === 'function' && name !== 'constructor' ? watched(member) : member;
    },
  });
  connections.set(db, connection);
  return {
    db,
    get unanswered() {
      return unanswered;
    },
    compile: (expression) => compile(expression, kind),
  };
}

function compile(expression: Sql, kind: DatabaseKind): CompiledSql {
  const parameters: unknown[] = [];
  const textOf = (node: RawNode['parameters'][number]): string => {
    if (node.kind === 'ValueNode') return kind.placeholder(parameters.push(node.value));
    if (node.kind !== 'RawNode')
      throw invalidOption('Without a Kysely instance as the database, SQL can hold only text and values.');
    const { sqlFragments, parameters: parts } = node as RawNode;
    return sqlFragments.map((fragment, i) => fragment + (i < parts.length ? textOf(parts[i]) : '')).join('');
  };
  return { sql: `(${textOf(expression.toOperationNode())})`, parameters };
}
