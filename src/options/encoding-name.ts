const NAMES: Readonly<Record<string, string>> = {
  utf8: 'utf-8',
  utf8sig: 'utf-8',
  utf16: 'utf-16',
  ucs2: 'utf-16le',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  utf32: 'utf-32',
  ucs4: 'utf-32',
  ucs4le: 'utf-32le',
  ucs4be: 'utf-32be',
  utf32le: 'utf-32le',
  utf32be: 'utf-32be',
  cp1252: 'windows-1252',
  win1252: 'windows-1252',
  windows1252: 'windows-1252',
};

/** One spelling for each encoding that is handled here; any other label in lower case. */
export function encodingName(label: string): string {
  const bare = label.toLowerCase().replace(/[^a-z0-9]/g, '');
  return Object.hasOwn(NAMES, bare) ? NAMES[bare] : label.toLowerCase();
}
