import { atLeast, BOOLEAN, checkOptions, FUNCTION, type Rules, SIGNAL, TEXT } from '../../options/option-rules';
import { settingOf } from '../../values/dates/calendar';
import { consuming } from '../../write/consuming';
import { checkRows } from '../../write/row-source';
import { Session } from '../engine/session/session';
import type { Database, InTransaction, KyselyDatabase } from '../hosts/database';
import { hostOf } from '../hosts/host-of';
import { checkSteps, orderSteps, type Step, type StepReport } from './step';
import { type PlanOptions, StepRun } from './step-run';
import { StepTable } from './step-table';

const RULES: Rules<PlanOptions> = {
  dryRun: BOOLEAN,
  batchSize: atLeast(1),
  onProgress: FUNCTION,
  onWarning: FUNCTION,
  timeZone: TEXT,
  signal: SIGNAL,
};

/**
 * Imports related tables, each behind those that it refers to, and turns old ids into new ones. Each step is one
 * transaction, and running the plan again adds no row twice. The reports are in the order in which the steps ran.
 */
export async function importPlan<Db extends Database = KyselyDatabase>(
  db: Db,
  steps: readonly Step<NoInfer<InTransaction<Db>>>[],
  options?: PlanOptions,
): Promise<StepReport[]> {
  const settings = checkOptions(options, RULES);
  const { dryRun, signal } = settings;
  const surroundings = { isDry: dryRun, zone: settingOf(settings).zone, signal };
  const ordered = orderSteps(checkSteps(steps as readonly Step[])).map((step) =>
    dryRun ? { ...step, afterSave: undefined, afterAll: undefined } : step,
  );
  const started = new Set<Step>();

  async function runStep(within: Database, step: Step): Promise<StepReport> {
    // Outside the step's transaction, which a change of the schema would end in MySQL, and a stream would block.
    const outside = { db: within as KyselyDatabase };
    await step.beforeAll?.(outside);
    const rows = typeof step.rows === 'function' ? await step.rows(outside) : step.rows;
    checkRows(rows, true);
    started.add(step);
    return consuming(rows, (each) =>
      Session.run(hostOf(within), surroundings, async (session) => {
        const report = await new StepRun(await StepTable.open(session, step, ordered), step, settings).run(each);
        await session.changes.report('Row', settings.onWarning);
        await step.afterAll?.(report, { db: session.db });
        return report;
      }),
    );
  }

  async function runAll(within: Database): Promise<StepReport[]> {
    // A misspelt table or column is found before the first step is committed, unless a beforeAll could still add it.
    await Session.run(hostOf(within), surroundings, async (session) => {
      for (const step of ordered) {
        if (step.beforeAll) break;
        await StepTable.open(session, step, ordered);
      }
    });
    const reports: StepReport[] = [];
    for (const step of ordered) reports.push(await runStep(within, step));
    return reports;
  }

  try {
    if (!dryRun) return await runAll(db);
    return await Session.run(hostOf(db), { keeps: false, signal }, (session) => runAll(session.db));
  } finally {
    for (const step of ordered)
      if (!started.has(step) && typeof step.rows !== 'function') await consuming(step.rows, async () => {});
  }
}
