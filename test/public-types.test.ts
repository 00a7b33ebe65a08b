// Programs are written against these types. A line that changes or goes in the snapshot may break them.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(exports).flatMap(([name, { import: esm }]) => (esm ? [[name, esm.types]] : []));
const program = ts.createProgram(
  entries.map(([, path]) => path),
  { module: ts.ModuleKind.NodeNext, types: ['node'] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

/** The declarations of the exports, and of all types of ours that they mention. */
const declarations = new Set();
function reach(symbol) {
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  for (const node of target?.declarations ?? []) {
    const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    const isOurs = !node.getSourceFile().fileName.includes('node_modules');
    if (!isOurs || !statement.parent || !ts.isSourceFile(statement.parent) || declarations.has(statement)) continue;
    declarations.add(statement);
    const visit = (child) =>
      ts.isIdentifier(child) ? reach(checker.getSymbolAtLocation(child)) : ts.forEachChild(child, visit);
    visit(statement);
  }
}

const listings = entries.map(([name, path]) => {
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  symbols.forEach(reach);
  return `${name.replace('.', 'rowmill')}: ${symbols
    .map((symbol) => symbol.name)
    .sort()
    .join(', ')}`;
});

it('keeps the public types', async () => {
  const texts = [...declarations].map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
  await expect(`${[...listings, '', ...texts.sort()].join('\n')}\n`).toMatchFileSnapshot('public-types.txt');
});

it('has a doc comment on every option', () => {
  const options = [...declarations]
    .filter(
      (node) =>
        ts.isInterfaceDeclaration(node) && /(?:Options|Settings|^Step|^Conflict|^Relations)$/.test(node.name.text),
    )
    .flatMap((node) => node.members.map((member) => [`${node.name.text}.${member.name.text}`, member.jsDoc]));
  expect(options.length).toBeGreaterThan(100);
  expect(options.filter(([, comment]) => !comment).map(([name]) => name)).toEqual([]);
});
