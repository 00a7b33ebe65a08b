// The files of the everyday jobs, about 10 MB each, with what each contender has to do with them.
import { readFileSync, writeFileSync } from 'node:fs';
import { dataFile, FILES, generated, pathOf, WORDS } from './files.mjs';

const SIZE = 10e6;
const NAMES = ['Müller', 'Bäckerei Groß', 'Stadtwerke Köln', 'Jürgen Vogt', 'Versicherung Süd', 'Apotheke am Markt'];
const PURPOSES = ['Miete', 'Überweisung', 'Gebühr', 'Rechnung', 'Lastschrift', 'Gehalt', 'Beitrag für März'];

const pad = (number) => String(number).padStart(2, '0');
const german = (cents) => (cents / 100).toLocaleString('de', { minimumFractionDigits: 2 });
const made = (header, cellsOf, delimiter) => () => generated(header, cellsOf, SIZE, delimiter);
const benchFile = (name) => () => {
  const text = readFileSync(pathOf(name), 'utf8');
  return text.slice(0, text.lastIndexOf('\n', text.length / 2) + 1);
};

const bank = () =>
  Buffer.from(
    made(
      ['Buchungstag', 'Wertstellung', 'Empfänger', 'Verwendungszweck', 'Betrag', 'Saldo'],
      ({ integer, oneOf, several }) => {
        const day = `${pad(1 + integer(28))}.${pad(1 + integer(12))}.${2020 + integer(10)}`;
        return [day, day, oneOf(NAMES), several(PURPOSES, 2, ' '), german(integer(4e5) - 3e5), german(integer(5e6))];
      },
      ';',
    )(),
    'latin1',
  );
const germanDate = (text) => new Date(Date.UTC(+text.slice(6), text.slice(3, 5) - 1, +text.slice(0, 2)));
const germanNumber = (text) => +text.replaceAll('.', '').replace(',', '.');
const numbersIn = (name) => Object.fromEntries(FILES[name].numbers.map((key) => [key, 'n']));
const orNull = (convert) => (text) => (text === 'NA' ? null : convert(text));
const upper = (text) => text.toUpperCase();
const cents = (text) => Math.round(text * 100);

const goods = (cell) =>
  made(['id', 'Item Name', 'Place', 'Note', 'Unit Price'], (draw, id) => [
    id,
    cell(draw, draw.several(WORDS, 2, ' ')),
    cell(draw, draw.oneOf(WORDS)),
    cell(draw, draw.several(WORDS, 4, ' ')),
    draw.decimal(500, 2),
  ]);
const plainGoods = goods((_, text) => text);
const GOODS_TYPES = { id: 'n', 'Unit Price': 'n' };

/**
 * `options` are Rowmill's, given its presets. `types` are uDSV's: a letter of its own, or a function for its `parse` hook.
 * `encoding` is the one that Node decodes for it.
 */
export const EVERYDAY = {
  timestamps: {
    make: made(['id', 'at', 'event', 'ms'], ({ integer, oneOf }, id) => [
      id,
      new Date(1.7e12 + integer(1e9) * 100 + integer(100)).toISOString(),
      oneOf(WORDS),
      integer(5000),
    ]),
    options: () => ({ infer: { dates: true } }),
    types: { id: 'n', at: 'd', ms: 'n' },
  },
  dates: {
    make: benchFile('birdstrikes'),
    options: () => ({ infer: { dates: true } }),
    types: { ...numbersIn('birdstrikes'), 'Flight Date': 'd' },
  },
  bank: {
    make: bank,
    encoding: 'latin1',
    options: () => ({ infer: { dates: true } }),
    types: { Buchungstag: germanDate, Wertstellung: germanDate, Betrag: germanNumber, Saldo: germanNumber },
  },
  'bank-text': { make: bank, encoding: 'latin1', options: () => ({}), types: {} },
  'utf-16': {
    make: () => Buffer.from(`\ufeff${benchFile('non-ascii')()}`, 'utf16le'),
    encoding: 'utf16le',
    options: () => ({ infer: true }),
    types: numbersIn('non-ascii'),
  },
  booleans: {
    make: made(['id', 'item', 'a', 'b', 'c', 'd'], ({ oneOf }, id) => [
      id,
      oneOf(WORDS),
      ...[1, 2, 3, 4].map(() => oneOf(['true', 'false'])),
    ]),
    options: () => ({ infer: true }),
    types: { id: 'n', a: 'b:true', b: 'b:true', c: 'b:true', d: 'b:true' },
  },
  doubles: {
    make: made(['id', 'x', 'y', 'z', 'error'], ({ integer }, id) => [
      id,
      ...[1, 100, 0.01].map((range) => Math.sin(integer(1e9)) * range),
      Math.sin(integer(1e9)) * 10 ** -integer(12),
    ]),
    options: () => ({ infer: true }),
    types: { id: 'n', x: 'n', y: 'n', z: 'n', error: 'n' },
  },
  missing: {
    make: made(['id', 'item', 'x', 'y', 'z'], ({ integer, decimal, oneOf }, id) => [
      id,
      oneOf(WORDS),
      ...[1, 2, 3].map(() => (integer(10) === 0 ? 'NA' : decimal(500, 2))),
    ]),
    options: () => ({ infer: true, nullValues: ['NA'] }),
    types: { id: 'n', x: orNull(Number), y: orNull(Number), z: orNull(Number) },
  },
  'null-text': {
    make: goods(({ integer }, text) => (integer(10) === 0 ? 'NA' : text)),
    options: () => ({ nullValues: ['NA'] }),
    types: Object.fromEntries(['Item Name', 'Place', 'Note'].map((key) => [key, orNull((text) => text)])),
  },
  // No cell is empty, since uDSV cannot leave a key out.
  smarter: {
    make: plainGoods,
    options: ({ smarter }) => smarter,
    types: GOODS_TYPES,
    keyOf: (header) => header.toLowerCase().replace(' ', '_'),
  },
  converters: {
    make: plainGoods,
    options: () => ({ converters: { Place: upper, 'Unit Price': cents } }),
    types: { Place: upper, 'Unit Price': cents },
  },
  inches: {
    make: goods(({ integer }, text) => (text.split(' ').length === 2 ? `${1 + integer(48)}" ${text}` : text)),
    options: () => ({ infer: true }),
    types: GOODS_TYPES,
  },
};

export function everydayPath(name) {
  return dataFile(`everyday-${name}`, (path) => writeFileSync(path, EVERYDAY[name].make()));
}
