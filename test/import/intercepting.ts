/** The same database, in its transactions too, but `change` is given each query's SQL and a function that runs it. */
export function intercepting(db, change) {
  return new Proxy(db, {
    get(target, name) {
      if (name === 'transaction' || name === 'connection')
        return () => ({
          execute: (work) => target[name]().execute((inner) => work(intercepting(inner, change))),
        });
      if (name === 'withoutPlugins') return () => intercepting(target.withoutPlugins(), change);
      if (name !== 'executeQuery') return typeof target[name] === 'function' ? target[name].bind(target) : target[name];
      return (query) => change(query.sql, () => target.executeQuery(query));
    },
  });
}
