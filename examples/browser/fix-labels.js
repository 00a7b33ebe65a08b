// A fix is a set of options. These are its words on a button.
const count = (number, noun) => (number === 1 ? noun : `${number} ${noun}s`);
const mark = (text) => ({ '\t': 'tabs', ' ': 'spaces' })[text] ?? `“${text}”`;

const LABELS = {
  encoding: (name) => `read the file as ${name}`,
  delimiter: (text) => `split cells at ${mark(text)}`,
  quote: (text) => (text === null ? 'take quotes as text' : `take ${text} for the quote`),
  quoteMode: () => 'keep stray quotes as text',
  skipLines: (lines) => (lines === 0 ? 'start at the first line' : `skip the first ${count(lines, 'line')}`),
  skipFooter: (lines) =>
    lines === 0
      ? 'keep the last lines'
      : `leave out ${lines === 'auto' ? 'the footer' : `the last ${count(lines, 'line')}`}`,
  header: (header) => (header === true ? 'take the first row for the header' : 'take the first row for data'),
  headerRows: (rows) =>
    rows === 'auto' ? 'join the rows of the header' : `take the first ${count(rows, 'row')} for the header`,
  repeatedHeaders: (what) => `${what} repeated headers`,
  table: (number) => `read table ${number}`,
  missingCells: () => 'fill short rows with empty cells',
  extraCells: (what) => `${what} extra cells`,
  decimal: (text) => `take ${mark(text)} for the decimal mark`,
  dateFormat: (format) => `read dates as ${format}`,
  firstYear: (year) => `count short years from ${year}`,
  nullValues: (markers) => `take ${Object.values(markers).flat().map(mark).join(', ')} for empty`,
};

export function labelOf(fix) {
  const parts = Object.entries(fix).map(
    ([name, value]) => LABELS[name]?.(value) ?? `set ${name} to ${JSON.stringify(value)}`,
  );
  return parts.join(', and ').replace(/^./, (letter) => letter.toUpperCase());
}
