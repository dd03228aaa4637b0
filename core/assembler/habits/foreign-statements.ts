// Explains a line whose mnemonic, directive or comment mark comes from another assembler.
import { directiveFor, signatureNamed } from '../operations';
import type { AssembledLine, Module } from '../program';
import { type Problem, registerNumber } from '../syntax';
import { FOREIGN_DIRECTIVES, renamed } from './foreign-directives';
import { FOREIGN_INSTRUCTIONS } from './foreign-instructions';
import type { Habit } from './habit';
import { codeOf, mnemonicFrom, operandsFrom, type Word } from './loose-line';
import { isRegister, operandOf } from './operands';
import { adviceFrom } from './rewrite';

const HABITS = new Map(
  [...FOREIGN_INSTRUCTIONS, ...FOREIGN_DIRECTIVES].flatMap((habit) =>
    habit.names.split(' ').map((name) => [name, habit] as const),
  ),
);

export function habitNamed(text: string): Habit | undefined {
  const written = text.toUpperCase();
  if (signatureNamed(written)) return undefined;
  const key = written.replace(/^[.#%]/, '');
  const habit = HABITS.get(key) ?? HABITS.get(key.replace(/\.W$/, ''));
  if (habit || !directiveFor(signatureNamed(key))) return habit;
  return { names: key, rule: 'A directive has no mark before it.', rewrite: renamed(key) };
}

/** The parser takes a foreign mnemonic for a label in column 1, and also before a name such as SUM. */
function foreignMnemonicOf({ statement, scope }: AssembledLine): Word | undefined {
  const { label, operation, signature, text } = statement;
  if (!label) return signature ? undefined : mnemonicFrom(statement, 0);
  const [first, second] = [mnemonicFrom(statement, 0), mnemonicFrom(statement, label.end)];
  const hasColon = text.charAt(label.end) === ':';
  if (label.start > 0 && !hasColon && operation) {
    // `INC SUM` and `JMP END` are statements, but `LOOP NOP` is a label that has been indented.
    const isStatement =
      statement.problems.length > 1 || operation.key === 'END' || scope.entry(operation.key);
    return isStatement ? first : undefined;
  }
  if (signature) return undefined;
  if (hasColon || (second && habitNamed(second.text))) return second;
  const isOperand = !operation || registerNumber(operation.key) !== undefined || scope.entry(operation.key);
  return isOperand || label.key === 'CALL' || text.charAt(label.end) === '.' ? first : undefined;
}

function operandsAfter(mnemonic: Word, line: AssembledLine): Word[] {
  const isJoined = line.statement.text.charAt(mnemonic.end) === ',';
  return operandsFrom(line.statement, mnemonic.end, ([first, second], next) => {
    if (!first || second) return false;
    if (/define/i.test(mnemonic.text)) return true;
    // `ADD,R2 COUNT` has two operands, and `INC R2 twice` has a comment.
    return (isJoined || isRegister(first.text, line)) && operandOf(next.text, line)?.isUnknown !== true;
  }).map((operand, position) =>
    // A field joined to the mnemonic is a register, with or without its R.
    isJoined && position === 0 ? { ...operand, text: operand.text.replace(/^(?=\d+$)/, 'R') } : operand,
  );
}

export function foreignStatement(line: AssembledLine, macros: Module['macros']): Problem | undefined {
  const { statement } = line;
  const mnemonic = foreignMnemonicOf(line);
  const habit = mnemonic && !macros.has(mnemonic.text.toUpperCase()) && habitNamed(mnemonic.text);
  if (!mnemonic || !habit) return undefined;
  const { start, end, text } = mnemonic;
  const operands = habit.takesNothing ? [] : operandsAfter(mnemonic, line);
  const written = operands.map((operand) => operand.text);
  const span = { start, end: operands.at(-1)?.end ?? end };
  const { advice, fixes } = adviceFrom(habit.rewrite?.(written, line) ?? [], statement, span);
  const example = habit.example && `For example, ${habit.example}.`;
  const sentences = [`${text} is not an operation here.`, habit.rule, advice === '' ? example : advice];
  return { start, end, message: sentences.filter(Boolean).join(' '), fixes };
}

/** `//`, `/*` or `#` where the parser first stumbled. */
export function foreignComment({ statement }: AssembledLine, stumbledAt: number): Problem | undefined {
  const code = codeOf(statement);
  // After an operand the first "/" has been read as a division.
  const start = code.startsWith('/', stumbledAt - 1) && stumbledAt > 0 ? stumbledAt - 1 : stumbledAt;
  const [mark] = (statement.operation ? /^\/[/*]/ : /^(\/[/*]|#|--)/).exec(code.slice(start)) ?? [];
  if (mark === undefined) return undefined;
  const text = `;${code.slice(start + mark.length).replace(/\s*\*\/\s*$/, '')}`;
  return {
    start,
    end: start + mark.length,
    message: `A comment starts with ";", or with "*" in column 1, and not with "${mark}".`,
    fixes: [{ title: 'Change to ";"', text, start, end: code.length }],
  };
}
