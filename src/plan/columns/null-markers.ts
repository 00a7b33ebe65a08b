import { isPlainObject } from '../../options/option-rules';
import type { NullMarkers } from '../../options/read-options';
import type { ReadSettings } from '../../options/read-settings';
import type { NullTest } from './column';

export function markersByKey({ nullValues }: ReadSettings): Readonly<Record<string, NullMarkers>> | undefined {
  return isPlainObject(nullValues) ? (nullValues as Record<string, NullMarkers>) : undefined;
}

/** `name` is the one under which `nullValues` may list the column. Undefined where no marker applies to it. */
export function nullTest(settings: ReadSettings, name: string | undefined): NullTest | undefined {
  const { nullValue, quotedNulls } = settings;
  const byKey = markersByKey(settings);
  const own = name !== undefined && byKey && Object.hasOwn(byKey, name) ? byKey[name] : undefined;
  const markers = byKey ? own : (settings.nullValues as NullMarkers | undefined);
  if (markers === undefined && nullValue === undefined) return undefined;
  const pattern = Array.isArray(markers) ? undefined : (markers as RegExp | undefined);
  const list: string[] = [...(Array.isArray(markers) ? markers : []), ...(nullValue === undefined ? [] : [nullValue])];
  return {
    matches(text, { quoted, escaped = text }) {
      return (quotedNulls || !quoted) && (list.includes(escaped) || (pattern?.test(escaped) ?? false));
    },
    markers: pattern ? undefined : list,
    mayMatchNumber: pattern !== undefined || list.some((marker) => /^-?\d/.test(marker)),
  };
}

/** Whether the text is a marker of any column. */
export function anyNullMarker(settings: ReadSettings): ((text: string) => boolean) | undefined {
  const names = [undefined, ...Object.keys(markersByKey(settings) ?? {})];
  const tests = names.flatMap((name) => nullTest(settings, name) ?? []);
  if (tests.length === 0) return undefined;
  return (text) => tests.some((test) => test.matches(text, { line: 0, quoted: false }));
}
