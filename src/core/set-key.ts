/** Plain assignment would take `__proto__` for the prototype. */
export function setKey(row: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') row[key] = value;
  else Object.defineProperty(row, key, { value, enumerable: true, writable: true, configurable: true });
}
