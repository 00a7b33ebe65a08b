// Runs an import in a process of its own. With a count of batches, it kills itself once it has saved that many.
import { importCsv, importPlan } from 'rowmill/import';
import { connect } from './databases.mjs';

const [target, job, fatalBatch] = JSON.parse(process.argv[2]);
const db = connect(target);
const rows = Array.from({ length: 1000 }, (_, id) => ({ id, parent_id: id }));
let batches = 0;
const options = { batchSize: 100, onProgress: () => ++batches === fatalBatch && process.kill(process.pid, 'SIGKILL') };

if (job === 'csv')
  await importCsv(db, `legacy_id\n${rows.map(({ id }) => id).join('\n')}`, { table: 'parents', ...options });
else {
  const parents = { table: 'parents', rows: rows.map(({ id }) => ({ id })), legacyKey: 'id' };
  await importPlan(
    db,
    [parents, { table: 'kids', rows, legacyKey: 'id', references: { parent_id: 'parents' } }],
    options,
  );
}
await db.destroy();
