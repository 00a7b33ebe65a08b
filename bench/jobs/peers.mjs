// Sets the peers up to give the same typed rows. They are told which columns are numbers, which
// spares them the inference that Rowmill does, and keeps them from turning postal codes into numbers.

/** The build that this process measures, which run.mjs chooses. */
export const BUILD = process.env.BENCH_BUILD ?? new URL('../..', import.meta.url);

/** Converts a row of strings in place. It is faster than any peer's own casting option. */
export function typer({ numbers }) {
  return (row) => {
    for (const key of numbers) row[key] = row[key] === '' ? null : +row[key];
    return row;
  };
}

export async function udsvParser({ numbers }) {
  const { inferSchema, initParser } = await import('udsv');
  return (start) => {
    const schema = inferSchema(start);
    for (const column of schema.cols) column.type = numbers.includes(column.name) ? 'n' : 's';
    return initParser(schema);
  };
}

export const entryPoint = (name) => import(new URL(`dist/${name}.js`, BUILD));
export const library = () => entryPoint('index');
export const nodeLibrary = () => entryPoint('node');
export const papaParse = async () => (await import('papaparse')).default;
export async function simpleParser() {
  const { default: parse } = await import('csv-simple-parser');
  return (text, options) => {
    const rows = parse(text, options);
    // It makes a row of the final line end.
    rows.pop();
    return rows;
  };
}
