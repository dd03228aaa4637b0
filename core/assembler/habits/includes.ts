// An INCLUDE whose file is not in quotes.
import type { AssembledLine } from '../program';
import type { Rewriter } from './habit';
import { LONGEST_LINE, operandsFrom, type Word } from './loose-line';
import { rewriteAs } from './rewrite';
import { quoted } from './text';

const withoutDelimiters = (operand: string): string => operand.replace(/^["'<]|["'>]$/g, '');

export const include: Rewriter = ([file]) => rewriteAs(file && `INCLUDE ${quoted(withoutDelimiters(file))}`);

/** In a macro, a bare name may be a parameter. */
export function unquotedFileIn({ statement, scope }: AssembledLine): Word | undefined {
  const { signature, operation, text } = statement;
  if (text.length > LONGEST_LINE) return undefined;
  const [file] = signature?.mnemonic === 'INCLUDE' && operation ? operandsFrom(statement, operation.end) : [];
  if (!file || !/^[\w.</]/.test(file.text) || scope.bindings?.has(file.text.toUpperCase())) return undefined;
  return { ...file, text: withoutDelimiters(file.text) };
}
