// What a read of a whole file has settled, as plain JSON, so that a read of a part of it does not guess again.

/** The top of a table, and its width. */
export interface TableShape {
  /** The records that are read as the header. */
  headerRows: number;
  /** Where there is no header to take keys from: how many are made. */
  columns?: number;
  /** Whether the header lacks a cell for the first column. */
  hasRowNames?: boolean;
  /** Under `missingCells: 'auto'`: the fewest cells from which a row is filled. */
  leastWidth?: number;
}

/** How a table ends. Each number is a physical line. A field is set once, so that it says the same however far a read has got. */
export interface TableEnd {
  footerFrom?: number;
  /** The records that the footer has, for the `skipFooter` that leaves it out. */
  footerCount?: number;
  /** Whether all of the footer is left out. If not, its `notes` still are. */
  skipsFooter?: boolean;
  notes?: number[];
  /** Where this table's footer starts if the next table is read as more rows. `footerFrom` is then the end of the file's. */
  firstFooterFrom?: number;
  /** Where the next table starts, with its title, and whether reading stops there. */
  nextTableFrom?: number;
  stopsAtNextTable?: boolean;
}
