// The user's own assembly, between INLINE and FINI. FORTRAN's names and statement numbers become the labels that the
// compiler gives them. Labels that it defines become local, since an ordinary one would end the routine's scope.
import { parseLine } from '../../assembler/parser';
import { registerNumber } from '../../assembler/syntax';
import type { CheckedUnit } from '../check/checked';
import { statementLabel, variableLabel } from '../lower/storage';

/** The forms that only look like names come first. */
const TERM = /;.*|"[^"]*"|'[^']*'|[#@.][\w$]+|\d\w*|\$\d+|[A-Za-z_][\w$]*/g;

/** Gives a function that rewrites one line. */
export function inlineRewriter({ statements, symbols }: CheckedUnit): (line: string) => string {
  const actions = statements.map(({ body }) => body);
  const defined = actions
    .flatMap((action) => (action.kind === 'inline' ? action.lines : []))
    .flatMap(({ text }) => {
      const { label, signature } = parseLine(text);
      return label && !label.key.startsWith('.') && signature?.mnemonic !== 'MACRO' ? label.key : [];
    });
  const variables = [...symbols.values()]
    .filter(({ role, isDummy }) => role === 'variable' || isDummy)
    .map(({ name }) => name);
  const local = new Set([...defined, ...variables.filter((name) => registerNumber(name) === undefined)]);
  const rewritten = (text: string) =>
    text.replace(TERM, (term) => {
      if (term.startsWith('$')) return statementLabel(Number(term.slice(1)));
      return local.has(term.toUpperCase()) ? variableLabel(term) : term;
    });
  return (line) => {
    const { operation } = parseLine(line);
    if (line.startsWith('*')) return line;
    return operation
      ? rewritten(line.slice(0, operation.start)) + operation.text + rewritten(line.slice(operation.end))
      : rewritten(line);
  };
}
