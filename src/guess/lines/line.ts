import type { Block } from '../../tokenizer/block';

const NONE_QUOTED: readonly boolean[] = [];

/** A record that is neither blank, skipped nor broken, as text that outlives its block. */
export interface Line {
  cells: string[];
  /** Empty where no cell is. */
  quoted: readonly boolean[];
  /** The number of cells that are not empty. */
  filled: number;
  /** The physical line on which it starts. */
  line: number;
  followsBlank: boolean;
  /** Whether the input ends with it, as a file does that was cut off. */
  lacksLineEnd: boolean;
}

export function lineOf(block: Block, record: number, followsBlank: boolean, mayHaveQuotes = false): Line {
  const cells = block.textsOf(record);
  const quoted = mayHaveQuotes ? cells.map((_, i) => block.isQuoted(block.firstCell(record) + i)) : NONE_QUOTED;
  let filled = 0;
  for (let i = 0; i < cells.length; i++) if (cells[i] !== '') filled++;
  const lacksLineEnd = block.endOf(record) === block.offset + block.source.length;
  return { cells, quoted, filled, line: block.lineOf(record), followsBlank, lacksLineEnd };
}

/** The width without empty cells at the end. */
export function filledWidth({ cells }: Pick<Line, 'cells'>): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** Whether the cells only underline those above them, as the tools of databases and Markdown do. */
export function isRule(cells: readonly string[]): boolean {
  return cells.every((cell) => /^ *(?::?-+:? *)?$/.test(cell)) && cells.some((cell) => cell.includes('---'));
}
