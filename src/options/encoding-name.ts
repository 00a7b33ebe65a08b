const ALIASES: Readonly<Record<string, string>> = { utf8sig: 'utf8', ucs2: 'utf16le' };

/** One spelling for each encoding that is handled here; any other label in lower case. */
export function encodingName(label: string): string {
  if (label === 'utf-8') return label;
  const bare = label.toLowerCase().replace(/[^a-z0-9]/g, '');
  const name = Object.hasOwn(ALIASES, bare) ? ALIASES[bare] : bare.replace('ucs4', 'utf32');
  if (/^utf(?:8|(?:16|32)(?:le|be)?)$/.test(name)) return name.replace('utf', 'utf-');
  return /^(?:cp|win|windows)1252$/.test(name) ? 'windows-1252' : label.toLowerCase();
}
