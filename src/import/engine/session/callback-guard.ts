import type { KyselyPlugin, RootOperationNode } from 'kysely';
import { CsvError } from '../../../core/errors';
import type { Dialect } from '../../dialects/dialect';

const CHANGES_SCHEMA = /^(?:Alter|Create|Drop)/;
const COMMITS =
  /^\s*(?:(?:create|drop)(?!\s+temporary)|alter|rename|truncate|lock|begin|start|commit|analyze|optimize)\b/i;

/** Watches the queries that callbacks make in an import's transaction. */
export class CallbackGuard implements KyselyPlugin {
  queryCount = 0;
  readonly #dialect: Dialect;

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  transformQuery({ node }: { node: RootOperationNode }): RootOperationNode {
    this.queryCount++;
    const commits = node.kind === 'RawNode' ? COMMITS.test(node.sqlFragments[0]) : CHANGES_SCHEMA.test(node.kind);
    if (!commits || this.#dialect.name !== 'MySQL') return node;
    throw new CsvError(
      'not-supported',
      'MySQL would commit the import at this statement. Change the schema before it.',
    );
  }

  readonly transformResult: KyselyPlugin['transformResult'] = async ({ result }) => result;
}
