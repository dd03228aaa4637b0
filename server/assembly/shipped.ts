// What the editor says of the shipped software's names.
import type { MarkupContent } from 'vscode-languageserver';
import { type ShippedName, shippedNames } from '../../host/shipped-names';
import { codeBlock, markdown } from '../markdown';
import type { View } from './workspace';

const CONVENTION =
  'From the shipped library. Call it with `CALL` or `BLM,R15`, and with a stack in R1. It changes only R15, overflow and its results.';

/** A routine's comment says all. Its first instruction would only distract. */
export function shippedMarkdown(
  { name, kind, definition }: ShippedName,
  ...more: (string | undefined)[]
): MarkupContent {
  if (kind !== 'routine') return markdown(codeBlock(definition, 'modcomp'), ...more);
  const comment = definition
    .split('\n')
    .slice(0, -1)
    .map((line) => line.slice(2).replace(/[\\`*_$<[]/g, '\\$&'));
  return markdown(`**${name}**`, comment.join(' '), CONVENTION, ...more);
}

/** The shipped routine that a module has declared by this name, unless the program has its own. */
export function routineDeclaredAs(key: string, { module, analysis }: View): ShippedName | undefined {
  const shipped = module.imports.has(key) ? shippedNames().get(key) : undefined;
  const owner = module.symbols.has(key)
    ? module
    : analysis.program.modules.find(({ exports }) => exports.has(key));
  return shipped?.kind === 'routine' && (owner?.isShipped ?? true) ? shipped : undefined;
}
