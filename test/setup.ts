import fc from 'fast-check';

// Seeded, so that a run is repeatable. Set PROPERTY_SEED and PROPERTY_RUNS to search further.
fc.configureGlobal({
  seed: Number(process.env.PROPERTY_SEED ?? 20_261_218),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 400),
});
