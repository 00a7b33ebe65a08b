/** Remembers what `make` gives for each key, and forgets all once there are `size` of them. */
export function cached<Key, Value>(size: number, make: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined && !values.has(key)) {
      if (values.size === size) values.clear();
      value = make(key);
      values.set(key, value);
    }
    return value as Value;
  };
}
