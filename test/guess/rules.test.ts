import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { QUESTIONS, readExample, withoutRule } from './examples';

const RULES = QUESTIONS.flatMap(({ rules }) => rules);

describe.each(RULES)('$id', (rule) => {
  const wanted = { example: rule.example, keys: rule.keys };
  const reading = () => {
    const { example, keys } = readExample(rule);
    return { example, keys: rule.keys && keys };
  };

  it('reads its example as marked, and is needed for that', () => {
    expect(reading()).toEqual(wanted);
    expect(withoutRule(rule, reading)).not.toEqual(wanted);
  });
});

it('has met every rule of the source, and each id once', () => {
  const sources = readdirSync('src/guess', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const text = sources.map((name) => readFileSync(`src/guess/${name}`, 'utf8')).join('');
  const ids = [...text.matchAll(/\bid: '([^']+)'/g)].map(([, id]) => id);
  expect(text.match(/^ +example: \[/gm)).toHaveLength(RULES.length);
  expect(ids.filter((id, i) => ids.indexOf(id) < i)).toEqual([]);
});
