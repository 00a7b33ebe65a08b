/** The places of each text, from the last to the first, so that `pop` hands them out in order. */
export function placesByText(texts: readonly string[]): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (let place = texts.length - 1; place >= 0; place--) {
    if (!places.get(texts[place])?.push(place)) places.set(texts[place], [place]);
  }
  return places;
}
