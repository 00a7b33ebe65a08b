// What a build makes of a case, in a form that can be compared. Messages are no part of it, since they may be reworded.

/** The options of a case, with its `preset` and `schema` made by this build. */
export function optionsFor(build, { preset, schema, ...options }) {
  const columns = schema && Object.entries(schema).map(([key, kind]) => [key, build.col[kind]()]);
  const declared = schema && { schema: build.schema(Object.fromEntries(columns)) };
  return { ...build.presets[preset], ...options, ...declared, onWarning() {} };
}

const CALLS = {
  read: (release, options) => release.parse('', options),
  write: (release, options) => release.stringify([], options),
};

/** The releases that had all of these options, for reading or for writing. */
export function releasesWith(releases, options, use = 'read') {
  const refuses = (release, name) => {
    const { error } = attempt(release, () => CALLS[use](release, optionsFor(release, { [name]: options[name] })));
    return error?.code === 'invalid-option' && /^Unknown option|must be/.test(error.message);
  };
  const hasPreset = (release) => !options.preset || release.presets[options.preset];
  return releases.filter(
    (release) => hasPreset(release) && !Object.keys(options).some((name) => refuses(release, name)),
  );
}

/** What `work` gives, or the `CsvError` that it throws. */
export function attempt(build, work) {
  try {
    return { value: work() };
  } catch (error) {
    if (!build.isCsvError(error)) throw error;
    return { error };
  }
}

export const faultOf = ({ code, line, record }) => ({ code, at: line ?? record });

/** `report` is for explaining a difference, and is not compared. */
export function readOutcome(build, input, options) {
  const { value, error } = attempt(build, () => build.parseWithReport(input, optionsFor(build, options)));
  return error ? { error: faultOf(error) } : { ...value, badRows: value.report.badRows.map(faultOf) };
}
