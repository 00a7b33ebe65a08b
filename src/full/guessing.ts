import { openDecoder } from '#codecs';
import { createDetector, guessPlan } from '../guess/guesser';
import type { Planner } from '../plan/table-plan';
import { fullSettings } from './settings';

/** The planner of every entry point but `rowmill/lite`. */
export const GUESSING: Planner = { settingsOf: fullSettings, openDecoder, createDetector, plan: guessPlan };
