/**
 * The same text in memory of its own. An engine keeps a longer piece of a string as a view of the whole, which then
 * cannot be freed. Joining is the one cheap way to a copy that no engine optimises back into a view.
 */
export function ownString(text: string): string {
  return text.length < 2 ? text : [text[0], text.slice(1)].join('');
}
