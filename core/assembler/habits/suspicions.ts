// Lines that assemble, but that mean something else here than on the machine that they seem written for.
import { Mode } from '../../isa/instructions';
import { hex, shortNumber } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import { type AssembledLine, macroOf, type Module, type Program } from '../program';
import { type Expression, type Problem, registerNumber, type Span, termsOf } from '../syntax';
import { namesWrittenIn } from '../written-names';
import { foreignStatement, habitNamed } from './foreign-statements';
import { codeFor, inMemory } from './operands';
import { adviceFrom, type Rewrite, rewriteAs } from './rewrite';
import { hasEscape, isPrintable, packedOperands, quoted, unescaped } from './text';

/** Programs refer to dedicated memory from here up by number. Below it, a number is more likely a value. */
const FIRST_DEDICATED = 0x20;
const FIRST_FREE = 0x100;

type Check = (line: AssembledLine, module: Module, originOf: Program['originOf']) => Problem | undefined;

const textOf = ({ statement }: AssembledLine, { start, end }: Span): string =>
  statement.text.slice(start, end);

const isRegisterName = (expression: Expression | undefined): boolean =>
  expression?.kind === 'symbol' && registerNumber(expression.key) !== undefined;

function problemAt(
  { start, end }: Span,
  complaint: string,
  rewrites: Rewrite[],
  { statement }: AssembledLine,
): Problem {
  const span = { start: statement.operation?.start ?? 0, end: statement.arguments.at(-1)?.end ?? end };
  const { advice, fixes } = adviceFrom(rewrites, statement, span);
  return { start, end, message: `${complaint} ${advice}`.trimEnd(), fixes };
}

/** The register and the operand after it, where the register is named as `R2` and nothing modifies the operand. */
function plainOperandsOf(line: AssembledLine): { register: string; operand: Expression } | undefined {
  const { arguments: given, indirect } = line.statement;
  const [first, second, third] = given;
  if (!first || !second?.expression || indirect || !isRegisterName(first.expression)) return undefined;
  if (third?.slot.kind === 'index' && third.expression) return undefined;
  return { register: textOf(line, first), operand: second.expression };
}

/** `LDM,R2 5`, `CRMB,R2 #5,...` or `ADR,R2,1`. */
const valueAsOperand: Check = (line, _, originOf) => {
  const { instruction, words } = line;
  const { register, operand } = plainOperandsOf(line) ?? {};
  if (!instruction || !register || (operand?.kind !== 'number' && operand?.kind !== 'string'))
    return undefined;
  const { operation, mode, mnemonic, branches } = instruction;
  const text = textOf(line, operand);
  const immediate = branches === 0 && codeFor(operation, register, { mode: Mode.Immediate, text });
  const rewrites = rewriteAs(operation !== Operation.Store && immediate, 'for the value');
  if (mode === Mode.Register && operand.kind === 'number' && rewrites.length > 0)
    return problemAt(
      operand,
      `${mnemonic} takes two registers, so ${text} means R${operand.value}.`,
      rewrites,
      line,
    );
  const address = words[1] ?? FIRST_FREE;
  const isValue = address < (/^(#|0x)/i.test(text) ? FIRST_DEDICATED : FIRST_FREE) && !originOf(address);
  // Four digits, as the disassembler writes them, show that an address is meant.
  if (mode !== Mode.Memory || !isValue || text.toUpperCase() === hex(address)) return undefined;
  const complaint = `${mnemonic} reads the word at address ${hex(address)}, where the program has put nothing. (Written with four digits, an address gets no warning.)`;
  if (rewrites.length > 0) return problemAt(operand, complaint, rewrites, line);
  const readsOnly = [Operation.Compare, Operation.Test, Operation.Multiply, Operation.Divide].includes(
    operation,
  );
  const advice = `It has no immediate form: put the value in a word, as in VALUE DFC ${text}, and name that word.`;
  return readsOnly ? problemAt(operand, `${complaint} ${advice}`, [], line) : undefined;
};

/** `LDM,R2 (R3)` or `LDM,R2 TABLE+R3`, in which R3 is only the number 3. */
const registerInAddress: Check = (line) => {
  const { instruction } = line;
  const { register, operand } = plainOperandsOf(line) ?? {};
  if (!instruction || !register || (operand?.kind !== 'unary' && operand?.kind !== 'binary'))
    return undefined;
  const isPointer = operand.kind === 'unary' && operand.operator === '()';
  const isAddress = instruction.mode === Mode.Memory && (isPointer || operand.operator === '+');
  const isValue = instruction.mode === Mode.Immediate && isPointer;
  const named = isAddress || isValue ? termsOf(operand).find(isRegisterName) : undefined;
  if (!named) return undefined;
  const meant = inMemory(textOf(line, isPointer ? operand.operand : operand), line);
  const isUnderstood = meant && (meant.mode === Mode.ShortIndexed || meant.text.includes(','));
  const code = isUnderstood && instruction.branches === 0 && codeFor(instruction.operation, register, meant);
  const complaint = `In an expression, ${textOf(line, named)} is only the register's number, and not its contents.`;
  return problemAt(operand, complaint, rewriteAs(code), line);
};

function withoutEscapes(text: string, at: Span, line: AssembledLine, module: Module): Rewrite[] {
  const { statement } = line;
  const mnemonic = statement.signature?.mnemonic;
  const bytes = unescaped(text);
  if (mnemonic === 'PRINT' && module.macros.has('CALL') && module.imports.has('NEWLINE')) {
    const parts = bytes.split(/(\r\n)/).filter((part) => part !== '');
    const code = parts.map((part) => (part === '\r\n' ? 'CALL NEWLINE' : `PRINT ${quoted(part)}`));
    return isPrintable(bytes.replaceAll('\r\n', '')) ? [{ code }] : [];
  }
  const before = textOf(line, { start: statement.operation?.start ?? 0, end: at.start }).replace(/\s+/g, ' ');
  const after = textOf(line, { start: at.end, end: statement.arguments.at(-1)?.end ?? at.end });
  if (line.instruction) return rewriteAs(before + shortNumber(bytes.charCodeAt(bytes.length - 1)) + after);
  // A text of odd length would end with a zero byte, before the operands that follow.
  const leavesGap = bytes.length % 2 === 1 && after !== '' && after !== ',0';
  return rewriteAs(mnemonic === 'DFC' && !leavesGap && before + packedOperands(bytes) + after);
}

/** `"hi\n"`, which holds a backslash and an n. */
const backslashEscape: Check = (line, module) => {
  const { statement } = line;
  if (
    !line.instruction &&
    statement.signature?.mnemonic !== 'DFC' &&
    macroOf(statement)?.mnemonic !== 'PRINT'
  )
    return undefined;
  for (const { expression } of statement.arguments) {
    if (expression?.kind !== 'string' || !hasEscape(expression.text)) continue;
    const complaint =
      'A backslash in text is an ordinary character, and a new line is the two characters #0D0A.';
    return problemAt(expression, complaint, withoutEscapes(expression.text, expression, line, module), line);
  }
  return undefined;
};

/** `RET` in column 1, which defines a label and assembles nothing. */
const mnemonicAsLabel: Check = (line, module) => {
  const { label, operation, text } = line.statement;
  if (!label || operation || text.charAt(label.end) === ':') return undefined;
  const habit = habitNamed(label.text);
  if (!habit?.takesNothing || !habit.rewrite || line.caller) return undefined;
  const problem = namesWrittenIn(module).has(label.key) ? undefined : foreignStatement(line, module.macros);
  return problem && { ...problem, message: `In column 1 this only defines a label. ${problem.message}` };
};

export const SUSPICIONS: readonly Check[] = [
  valueAsOperand,
  registerInAddress,
  backslashEscape,
  mnemonicAsLabel,
];
