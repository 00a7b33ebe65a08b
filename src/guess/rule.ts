// Each question about a file's layout is an ordered list of rules, and the first rule that applies answers it.
import type { Decision } from '../plan/body-filter';

export interface Rule<Facts, Effect> {
  /** Unique among all rules. `rowmill inspect --why` prints it. */
  readonly id: string;
  /** One sentence for a stranger: what the rule has seen, and why that settles the question. */
  readonly why: string;
  /**
   * The lines of a file that `presets.auto` reads wrongly without this rule; a test checks that. The mark in front of
   * each says what is to become of it: `=` header, ` ` row, `?` row with a warning, `!` bad row, `-` left out.
   */
  readonly example: readonly string[];
  /** Options that the example needs, beside the preset. */
  readonly options?: object;
  /** The keys that the example is to get, where the marks alone would not show that it is misread. */
  readonly keys?: readonly string[];
  when(facts: Facts): boolean;
  readonly effect: Effect;
}

/** A rule that has applied, or what holds where none has. */
export interface Answer<Effect> {
  readonly id: string;
  readonly why: string;
  readonly effect: Effect;
}

export interface Question<Facts, Effect> {
  readonly rules: readonly Rule<Facts, Effect>[];
  readonly otherwise: Answer<Effect>;
}

export function ask<Facts, Effect>({ rules, otherwise }: Question<Facts, Effect>, facts: Facts): Answer<Effect> {
  for (const rule of rules) if (rule.when(facts)) return rule;
  return otherwise;
}

export function decision({ id, why }: Answer<unknown>, outcome: string, line?: number): Decision {
  return { ...(line !== undefined && { line }), outcome, rule: id, why };
}
