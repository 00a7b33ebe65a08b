import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as full from '../../src';
import * as lite from '../../src/lite';
import { damagedFile, dice, optionsOf, tableOf } from '../fuzz/cases.mjs';
import { checkLaw, liteOptionsOf, withDefaultsStated } from '../fuzz/lite-law.mjs';
import { cut, outcomeOf } from '../helpers';

it('gives only what rowmill gives, on both engines and in any chunks', async () => {
  let compared = 0;
  const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 4 });
  const law = fc.asyncProperty(fc.noBias(fc.nat()), sizes, async (seed, chunkSizes) => {
    const roll = dice(seed);
    const { bytes } = damagedFile(roll, tableOf(roll).slice(0, 30));
    const options = liteOptionsOf(roll, optionsOf(roll), bytes);
    const outcome = await outcomeOf(bytes, options, lite);
    for (const engine of ['js', 'wasm'])
      expect(await outcomeOf(cut(bytes, ...chunkSizes), { ...options, engine }, lite)).toEqual(outcome);
    compared += checkLaw(outcome, await outcomeOf(bytes, withDefaultsStated(options), full), options);
  });
  await fc.assert(law, { numRuns: 500 });
  expect(compared).toBeGreaterThan(250);
});
