import { openDecoder } from '#codecs';
import type { EncodingDetector } from '../encoding/transcoder';
import type { Planner } from '../plan/table-plan';
import { fullSettings } from './settings';

let loaded: Planner | undefined;

/** Plans as `rowmill` does, but loads the code that guesses only when a read begins. */
export const LATE_GUESSING: Planner = {
  settingsOf: fullSettings,
  openDecoder,
  createDetector: (...args) => loaded?.createDetector?.(...args) as EncodingDetector,
  *plan(start) {
    if (!loaded) {
      yield import('./guessing').then(({ GUESSING }) => {
        loaded = GUESSING;
      });
    }
    return yield* (loaded as Planner).plan(start);
  },
};
