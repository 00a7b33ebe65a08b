// Reads rows from JSON or NDJSON in flat memory, by cutting the text into values for JSON.parse.
import { CsvError, messageOf } from '../core/errors';
import { show } from '../core/show';
import { parseJson } from '../values/json';

/** 'opened': just after a first [, which may hold the rows or be one. 'gap': after a row of that list. */
type Place = 'start' | 'opened' | 'list' | 'gap' | 'lines' | 'closed';

/** Takes a list of objects or arrays, or any number of them one after another. */
export class JsonRows {
  #place: Place = 'start';
  #depth = 0;
  #inString = false;
  #escaped = false;
  #line = 1;
  #rowLine = 1;
  #parts: string[] = [];
  readonly #isLines: boolean;

  constructor(isLines: boolean) {
    this.#isLines = isLines;
  }

  *rowsOf(text: string): Generator<object> {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (char === '\n') this.#line++;
      if (this.#depth === 0) {
        if (/\s/.test(char) || !this.#startsRow(char)) continue;
        start = at;
        this.#rowLine = this.#line;
      }
      if (this.#inString) {
        this.#inString = this.#escaped || char !== '"';
        this.#escaped = !this.#escaped && char === '\\';
      } else if (char === '"') this.#inString = true;
      else if (char === '{' || char === '[') this.#depth++;
      else if ((char === '}' || char === ']') && --this.#depth === 0) yield this.#parse(text.slice(start, at + 1));
    }
    if (this.#depth > 0) this.#parts.push(text.slice(start));
  }

  end(): void {
    if (this.#depth > 0) throw this.#error('starts a value that is never closed', this.#rowLine);
    if (['opened', 'list', 'gap'].includes(this.#place))
      throw this.#error('ends before the list is closed', this.#line);
  }

  /** For a character between rows. */
  #startsRow(char: string): boolean {
    const place = this.#place;
    const opens = char === '{' || char === '[';
    if (place === 'start' && char === '[' && !this.#isLines) this.#place = 'opened';
    else if ((place === 'opened' || place === 'gap') && char === ']') this.#place = 'closed';
    else if (place === 'gap' && char === ',') this.#place = 'list';
    else if (place === 'opened' && !opens) {
      [this.#place, this.#depth, this.#parts] = ['lines', 1, ['[']];
      return true;
    } else if (opens && place !== 'gap' && place !== 'closed') {
      this.#place = place === 'opened' || place === 'list' ? 'gap' : 'lines';
      return true;
    } else throw this.#error(`has an unexpected ${show(char)}. Each row must be an object or an array`, this.#line);
    return false;
  }

  #parse(lastPart: string): object {
    const text = this.#parts.splice(0).join('') + lastPart;
    try {
      return parseJson(text) as object;
    } catch (error) {
      throw this.#error(`starts a value that is not valid (${messageOf(error)})`, this.#rowLine);
    }
  }

  #error(finding: string, line: number): CsvError {
    return new CsvError('invalid-input', `Line ${line} of the JSON ${finding}.`, { line });
  }
}
