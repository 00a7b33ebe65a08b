// What all hosts do alike around an import's transaction.
import { CsvError } from '../../core/errors';
import type { Connection } from '../dialects/connection';
import type { DatabaseKind } from '../dialects/dialect';
import { newSavepoint } from '../engine/session/host';

const COMMITS =
  /^\s*(?:(?:create|drop)(?!\s+temporary)|alter|rename|truncate|lock|begin|start|commit|analyze|optimize)\b/i;

/** The connections and transactions that an import is using. A second one would roll back the first one's rows with its own. */
const busy = new WeakSet<object>();

/** A callback gets another object for the same connection, which is not busy, so that it can import too. */
export async function exclusively(db: object, work: () => Promise<void>): Promise<void> {
  if (busy.has(db)) {
    const advice = 'Await one before starting the next, and in a callback use the db that it is given.';
    throw new CsvError('invalid-input', `Another import is running in this transaction or connection. ${advice}`);
  }
  busy.add(db);
  try {
    await work();
  } finally {
    busy.delete(db);
  }
}

export async function underSavepoint(execute: Connection['execute'], work: () => Promise<void>): Promise<void> {
  const savepoint = newSavepoint();
  await execute(savepoint);
  try {
    await work();
  } catch (error) {
    await execute(`rollback to ${savepoint}`);
    await execute(`release ${savepoint}`);
    throw error;
  }
  await execute(`release ${savepoint}`);
}

export const mayCommit = (statement: string): boolean => COMMITS.test(statement);

/** For a callback's statement that changes the schema, or is a `mayCommit`. */
export function refuseIfItCommits({ commitsAtSchemaChange, name }: DatabaseKind): void {
  if (commitsAtSchemaChange)
    throw new CsvError(
      'not-supported',
      `${name} would commit the import at this statement. Change the schema before it.`,
    );
}
