/** Options to spread over the given ones, as plain JSON. Reading again with them settles what a message is about. */
export interface Fix {
  delimiter?: string;
  newline?: string;
  quote?: string | null;
  escape?: 'double' | 'backslash';
  quoteMode?: 'standard' | 'lenient';
  mergeDelimiters?: boolean;
  encoding?: string;
  invalidBytes?: string;
  skipLines?: number;
  comment?: string;
  header?: 'auto' | readonly string[];
  headerRows?: number | 'auto';
  skipFooter?: number | 'auto';
  repeatedHeaders?: 'skip';
  table?: number;
  duplicateKeys?: 'rename';
  extraCells?: 'keep' | 'drop';
  missingCells?: 'fill' | 'auto';
  decimal?: '.' | ',';
  dateFormat?: string;
  firstYear?: number;
  nullValues?: readonly string[] | Readonly<Record<string, readonly string[]>>;
  infer?: {
    only?: readonly string[];
    except?: readonly string[];
    dates?: boolean;
    amounts?: boolean;
    placeholders?: boolean;
  };
  converters?: Readonly<
    Record<string, 'string' | 'number' | 'integer' | 'bigint' | 'boolean' | 'date' | 'json' | 'percent' | 'auto'>
  >;
  maxFieldSize?: number;
  maxRowSize?: number;
  maxColumns?: number;
}

/** What warnings, errors and bad rows say beside their message. */
export interface Explained {
  /** A stable id, such as `'totals-row'`, where one `code` covers several cases. Later releases may add more. */
  finding?: string;
  /** The fault in words for whoever made the file, with no option names and no line number. */
  reason?: string;
  /** The likeliest first. Absent where no option helps. */
  fixes?: Fix[];
}

/** To spread into a message, which has no `fixes` where there are none. */
export function fixesOf(...fixes: (Fix | false | undefined)[]): Pick<Explained, 'fixes'> {
  const given = fixes.filter((fix) => fix !== false && fix !== undefined);
  return given.length === 0 ? {} : { fixes: given };
}
