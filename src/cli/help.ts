export const HELP = `Usage: rowmill COMMAND FILE [flags]        FILE may be - for standard input, and gzipped

  inspect   show what was detected, the first rows, and the flags that settle each doubt
  convert   convert between CSV, TSV, JSON and NDJSON
  check     list each bad row with its line, in one file or several
  import    load the rows into a table of SQLite, PostgreSQL or MySQL

Examples
  rowmill inspect orders.csv
  rowmill convert orders.csv --to ndjson --infer
  rowmill convert export.csv -o clean.csv --on-bad-row skip
  cat rows.json | rowmill convert - --to csv --out-delimiter ';' --bom
  rowmill check upload.csv --required email --converters age=integer,joined=date
  rowmill import orders.csv --db shop.db --identifier order_id

Flags of inspect and check
  --json                      print one line of JSON for each file
  --why                       inspect only: show the rule behind each guess about the file's layout

Flags of convert
  --to json|ndjson|csv|tsv    the format to write; by default that of OUT's extension
  --from csv|json|ndjson      the format to read; by default told from the input
  -o, --output OUT            a file, which appears whole or not at all

Flags of import
  --db PATH|URL               a SQLite file, postgres://… or mysql://…; by default DATABASE_URL
  --table NAME                by default the file's name; it is made if it is missing, unless --no-create
  --identifier a,b            update the rows that these columns find; see --existing update|skip|replace
  --rejects OUT               where rejected rows go; by default NAME.rejects.csv
  --dry-run  --timestamps  --batch-size N  --no-copy

Reading: the library's options, in kebab case. --no-X switches one off.
  --preset auto|strict|lenient|smarter|excel|postgresText|mysqlText   several are parted by commas
  --delimiter X  --merge-delimiters  --newline X  --quote X  --no-quote  --escape double|backslash|backslash-all
  --quote-mode standard|strict|lenient  --encoding NAME  --invalid-bytes TEXT
  --skip-lines N  --comment PREFIX  --no-skip-empty-rows  --no-trim
  --no-header  --header auto|a,b  --header-rows N|auto  --skip-footer N|auto  --table N
  --repeated-headers keep|skip  --key-case lower|snake|camel  --key-map old=new
  --select a,b  --omit a,b  --required a,b  --duplicate-keys rename|throw
  --extra-cells bad|keep|drop  --missing-cells bad|fill|auto  --drop-cells empty
  --infer  --infer-dates  --infer-amounts  --infer-placeholders  --infer-all
  --decimal .|,  --date-format DD/MM/YYYY  --locale TAG  --time-zone NAME  --first-year N
  --converters key=type  --nested  --verbatim  --no-quoted-nulls
  --null-values NA,NULL|key=NA  --unescape-formulas  --line-key KEY  --limit N
  --on-bad-row throw|skip  --max-bad-rows N  --no-keep-raw  --sample-rows N
  --max-field-size N  --max-row-size N  --max-columns N  --engine wasm|js  --copy-cells

Writing CSV and TSV
  --columns a,b  --quoting auto|all|strings|never|a,b  --quote-header  --quote-empty
  --null-value TEXT  --empty-value TEXT  --no-escape-formulas  --bom  --append
  --out-delimiter X  --out-newline X  --out-quote X  --out-escape X
  --out-encoding NAME  --out-decimal .|,  --no-out-header  --no-out-quote  --out-preset NAME
  --out-date-format X  --out-time-zone NAME  --out-locale TAG  --out-nested  --out-verbatim
  --excel-text a,b  --sep-line  --no-final-newline
  With JSON input, the out- may be left off.

In a delimiter or a newline, \\t, \\r, \\n and \\x01 stand for those characters.

Exit codes: 0 done, 1 bad input, 2 wrong usage or a file that cannot be opened.`;
