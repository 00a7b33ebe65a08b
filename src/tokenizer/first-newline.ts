/** The first line end outside quotes, as far as counting quotes can tell. */
export function firstNewline(bytes: Uint8Array, quote: string | null): string {
  const quoteByte = quote?.charCodeAt(0);
  let inQuotes = false;
  let quotedNewline: string | undefined;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === quoteByte) inQuotes = !inQuotes;
    if (bytes[at] !== 0x0a && bytes[at] !== 0x0d) continue;
    const newline = bytes[at] === 0x0a ? '\n' : bytes[at + 1] === 0x0a ? '\r\n' : '\r';
    if (!inQuotes) return newline;
    quotedNewline ??= newline;
  }
  return quotedNewline ?? '\n';
}
