import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../helpers';
import { checkCase } from './check.mjs';

it('passes the first cases of the fuzzer', async () => {
  const path = join(scratchFolder(), 'case.csv');
  for (let seed = 0; seed < 400; seed++) await expect(checkCase(seed, path), `seed ${seed}`).resolves.toBeUndefined();
});
