import { invalidOption } from '../../options/option-rules';

export type Address = { kind: 'sqlite'; path: string } | { kind: 'postgres' | 'mysql'; url: string; schema?: string };

const SCHEMES = new Map<string, 'postgres' | 'mysql'>([
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mysql', 'mysql'],
  ['mariadb', 'mysql'],
]);
const FORMS = 'the path of a SQLite file, or a URL that starts with postgres:// or mysql://';

/** No message repeats the text, which may hold a password. */
export function parseAddress(text: string | undefined): Address {
  if (!text) throw invalidOption(`import needs --db or DATABASE_URL: ${FORMS}.`);
  // One letter would be a drive of Windows.
  const [, scheme = '', rest = text] = /^([a-z][\w+.-]+):(.*)$/is.exec(text) ?? [];
  const kind = SCHEMES.get(scheme.toLowerCase());
  // Prisma names PostgreSQL's schema so.
  const schema = kind === 'postgres' ? new URLSearchParams(rest.split('?')[1]).get('schema') : undefined;
  if (kind && rest.startsWith('//')) return { kind, url: text, ...(schema && { schema }) };
  if (/^(?:sqlite3?|file)$/i.test(scheme)) return { kind: 'sqlite', path: rest.replace(/^\/\/|\?.*$/g, '') };
  if (scheme || /\b(?:host|dbname|password)=|@.*\//i.test(text)) throw invalidOption(`The database must be ${FORMS}.`);
  return { kind: 'sqlite', path: text };
}
