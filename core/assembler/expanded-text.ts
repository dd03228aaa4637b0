// A line of a macro's body with the arguments in place of the parameters, for people to read.
import type { AssembledLine } from './program';
import type { Binding } from './scope';
import { type Expression, type Span, termsOf } from './syntax';

/** Arguments that are passed on can double in length at each call, so text is cut at about this length. */
const LONGEST_TEXT = 200;
const DEEPEST_ARGUMENT = 64;

const argumentTexts = new WeakMap<Binding, string>();

function argumentText(binding: Binding, depth: number): string {
  const known = argumentTexts.get(binding);
  if (known !== undefined || depth > DEEPEST_ARGUMENT) return known ?? '…';
  const { line, expression } = binding;
  const whole = substituted(line, expression, [expression], depth + 1);
  const text = whole.length > LONGEST_TEXT ? `${whole.slice(0, LONGEST_TEXT)}…` : whole;
  argumentTexts.set(binding, text);
  return text;
}

function substituted(
  line: AssembledLine,
  { start, end }: Span,
  expressions: Expression[],
  depth: number,
): string {
  let text = '';
  let at = start;
  for (const whole of expressions) {
    for (const term of termsOf(whole)) {
      const binding = term.kind === 'symbol' ? line.scope.bindings?.get(term.key) : undefined;
      if (!binding) continue;
      if (text.length > LONGEST_TEXT) return `${text}…`;
      const inner = argumentText(binding, depth);
      const { kind } = binding.expression;
      const needsBrackets = (kind === 'binary' || kind === 'choice') && term !== whole;
      text += line.statement.text.slice(at, term.start) + (needsBrackets ? `(${inner})` : inner);
      at = term.end;
    }
  }
  return text + line.statement.text.slice(at, end);
}

export function expandedText(line: AssembledLine): string {
  const { text, arguments: given } = line.statement;
  if (!line.scope.bindings) return text;
  const expressions = given.flatMap((each) => each.expression ?? []);
  return substituted(line, { start: 0, end: text.length }, expressions, 0);
}
