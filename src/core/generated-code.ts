let isForbidden = false;

/** What this body of a function returns, given `helper`. Undefined where generating code is forbidden. */
export function generate<Result>(body: string, helper: unknown): Result | undefined {
  try {
    if (!isForbidden) return new Function('helper', `'use strict';${body}`)(helper);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isForbidden = true;
  }
  return undefined;
}

/** A key for an object literal, in which a plain `__proto__` would set the prototype. */
export function keySource(key: string): string {
  return key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
}
