// What is done to each built file.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAst } from 'rollup/parseAst';

const ACTING = /^(?:Call|New|Member|Binary|TaggedTemplate)Expression$|^(?:SpreadElement|TemplateLiteral|StaticBlock)$/;

/** Whether a bundler could suspect a side effect of computing this. The body of a function is not computed yet. */
function mayAct(node) {
  if (typeof node !== 'object' || node === null || /FunctionExpression$/.test(node.type)) return false;
  if (node.computed || ACTING.test(node.type)) return true;
  const isInstanceField = node.type === 'PropertyDefinition' && !node.static;
  return !isInstanceField && Object.values(node).some(mayAct);
}

/**
 * No source file has a side effect, but a bundler cannot prove that of a top-level call, and would keep all that it
 * refers to. Marked as pure, whatever a program does not use is dropped, also from a chunk that it does use.
 */
function withPureDeclarations(code) {
  const declarations = parseAst(code).body.flatMap((statement) => statement.declarations ?? []);
  return declarations
    .filter(({ init }) => mayAct(init))
    .reduceRight((text, { id, init }) => {
      const source = text.slice(init.start, init.end);
      // Inside a function, a class would no longer be named after its variable.
      const value = init.type === 'ClassExpression' && !init.id ? source.replace('class', `class ${id.name}`) : source;
      return `${text.slice(0, init.start)}/* @__PURE__ */ (() => (${value}))()${text.slice(init.end)}`;
    }, code);
}

/** esbuild leaves other characters in patterns, and one of them makes Node hold a whole file at two bytes a character. */
function inAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function finishFiles(folder) {
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.js'))) {
    const path = join(folder, name);
    writeFileSync(path, inAscii(withPureDeclarations(readFileSync(path, 'utf8'))));
  }
}
