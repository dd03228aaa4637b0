// Explains an operation of this machine whose operands are written as for another.
import { type Instruction, Mode } from '../../isa/instructions';
import { Operation } from '../../isa/operation';
import type { Signature } from '../../isa/slots';
import type { AssembledLine } from '../program';
import type { Problem, Span } from '../syntax';
import { isUnreserved } from '../operations';
import { include, unquotedFileIn } from './includes';
import { operandsFrom, type Word } from './loose-line';
import { codeFor, isRegister, type Operand, operandOf } from './operands';
import { adviceFrom, type Rewrite, rewriteAs } from './rewrite';
import { jump } from './rewriters';
import { afterImmediateMark, IMMEDIATE_RULE, respelled } from './terms';

interface Finding {
  readonly at: Span;
  readonly rule: string;
  readonly rewrites: Rewrite[];
}

const BRACKET_RULE = 'An address has no brackets: the mnemonic says where the operand is.';

function mismatchRule(
  written: string,
  operand: Operand,
  { mnemonic, fields, operands }: Instruction,
): string {
  const slot = operands[0] ?? fields.at(-1);
  if (operand.mode === Mode.Register)
    return `${written} is a register, but the ${slot?.name ?? ''} belongs here.`;
  if (operand.isBare) return `${mnemonic} takes a register here, and ${written} is not one.`;
  if (operand.mode === Mode.Immediate) return IMMEDIATE_RULE;
  return operand.isIndirect ? 'The "*" of an indirect address follows the mnemonic.' : BRACKET_RULE;
}

/** Whether the operand is plainly of another kind, or in another notation, than the instruction takes. */
function isMismatch(operand: Operand, { mode }: Instruction, isSpelledOut: boolean): boolean {
  const takesRegister = mode === Mode.Register || mode === Mode.ShortIndexed;
  if (operand.mode === Mode.Register) return !takesRegister;
  // Someone who writes R2 for one register would not write a bare number for the other.
  return operand.isBare ? takesRegister && isSpelledOut && !operand.isUnknown : true;
}

/** `ADI,R2 R3` or `LDM,R2 (R3)`: the operand calls for another instruction of the same family. */
function wrongFamilyMember(operands: readonly Word[], line: AssembledLine): Finding | undefined {
  const { instruction, statement } = line;
  const [first, last = first, surplus] = operands;
  const operand = last && operandOf(last.text, line);
  if (!instruction || !first || !last || !operand || surplus || statement.indirect) return undefined;
  const { operation, mode, branches, fields } = instruction;
  const isJump = operation === Operation.Branch && first === last;
  const isFamily =
    first !== last && branches === 0 && fields[0]?.letter === 'a' && operation !== Operation.Call;
  const hasSiblings = ![Mode.None, Mode.Bit, Mode.ShortDisplaced].includes(mode);
  if (!(isJump || isFamily) || !hasSiblings) return undefined;
  if (!isMismatch(operand, instruction, isJump || isRegister(first.text, line))) return undefined;
  const code = (as: Mode) => codeFor(operation, first.text, { ...operand, mode: as });
  // STI stores into the instruction itself, which nobody means by an immediate operand.
  const isMeant = operation !== Operation.Store || operand.mode !== Mode.Immediate;
  let rewrites = isJump ? jump([last.text], line) : rewriteAs(isMeant && code(operand.mode));
  if (isFamily && operand.mode === Mode.Register && mode === Mode.Memory) {
    rewrites = [
      ...rewriteAs(code(Mode.ShortIndexed), `for the word that ${last.text} points to`),
      ...rewriteAs(code(Mode.Register), `for ${last.text} itself`),
    ];
  }
  return { at: last, rule: mismatchRule(last.text, operand, instruction), rewrites };
}

function respelledOperand(written: string, line: AssembledLine): { text: string; rule?: string } {
  const value = afterImmediateMark(written, line);
  // A compare has no immediate form, so without its mark the value would become an address.
  if (value !== undefined && line.instruction?.mode !== Mode.Memory)
    return { text: respelled(value, line).text, rule: IMMEDIATE_RULE };
  const operand = line.instruction?.mode === Mode.Memory ? operandOf(written, line) : undefined;
  const isBracketed = operand?.mode === Mode.Memory && !operand.isBare && !operand.isIndirect;
  return isBracketed ? { text: operand.text, rule: BRACKET_RULE } : respelled(written, line);
}

function codeWith(
  operands: readonly string[],
  { mnemonic, fields }: Signature,
  { statement }: AssembledLine,
): string {
  const head = [mnemonic + (statement.indirect ? '*' : ''), ...operands.slice(0, fields.length)];
  return `${head.join(',')} ${operands.slice(fields.length).join(',')}`.trimEnd();
}

/** `$10`, `[X]` or `#-1`: the operation is right, and only the notation differs. */
function wrongNotation(
  operands: readonly Word[],
  signature: Signature,
  line: AssembledLine,
): Finding | undefined {
  const changes = operands.map((at) => ({ at, ...respelledOperand(at.text, line) }));
  const { at, rule } = changes.find((change) => change.rule) ?? {};
  const texts = changes.map(({ text }) => text);
  return at && rule ? { at, rule, rewrites: rewriteAs(codeWith(texts, signature, line)) } : undefined;
}

/** `LLS,R2 3`: a blank between two fields. */
function missingComma(
  operands: readonly Word[],
  signature: Signature,
  line: AssembledLine,
): Finding | undefined {
  const [first, second] = operands;
  if (signature.fields.length !== 2 || !first || !second || !isRegister(first.text, line)) return undefined;
  if (line.statement.text.slice(first.end, second.start).includes(',')) return undefined;
  if (operandOf(second.text, line)?.isUnknown) return undefined;
  const texts = operands.map(({ text }) => text);
  const rule = `The fields of ${signature.syntax} are joined by commas.`;
  return { at: second, rule, rewrites: rewriteAs(codeWith(texts, signature, line)) };
}

/** `CRMB,R2 R3,...` or `CRMB,R2 #-1,...`, which would need another word of memory. */
function comparedWithoutMemory([, second]: readonly Word[], line: AssembledLine): Problem | undefined {
  const { operation, mode } = line.instruction ?? {};
  const operand =
    operation === Operation.Compare && mode === Mode.Memory && second && operandOf(second.text, line);
  if (!operand || operand.isBare || ![Mode.Register, Mode.Immediate].includes(operand.mode)) return undefined;
  const { start, end } = second;
  const remedy =
    operand.mode === Mode.Register
      ? `Store it first, with STM,${operand.text} VALUE`
      : `Write VALUE DFC ${operand.text}`;
  return { start, end, message: `A compare takes a word in memory. ${remedy}, and put VALUE here.` };
}

const takesNames = ({ operands }: Signature): boolean =>
  operands.some(({ kind }) => kind === 'name' || kind === 'parameter');

export function foreignOperands(line: AssembledLine): Problem | undefined {
  const { statement } = line;
  const { operation, signature, indirect } = statement;
  if (!operation || !signature || isUnreserved(signature) || takesNames(signature)) return undefined;
  const count = signature.fields.length + Math.min(signature.operands.length, 1);
  const from = operation.end + Number(statement.text.startsWith('*', operation.end));
  const operands = operandsFrom(statement, from, (before) => before.length < count).map((operand) =>
    operand.end === indirect?.end ? { ...operand, text: operand.text.slice(0, -1) } : operand,
  );
  const file = unquotedFileIn(line);
  const finding = [
    file && { at: file, rule: "A file's name stands in quotes.", rewrites: include([file.text], line) },
    wrongFamilyMember(operands, line),
    wrongNotation(operands, signature, line),
    missingComma(operands, signature, line),
  ].find((each) => each?.rewrites.length);
  if (!finding || count === 0) return comparedWithoutMemory(operands, line);
  const span = { start: operation.start, end: operands.at(-1)?.end ?? operation.end };
  const { advice, fixes } = adviceFrom(finding.rewrites, statement, span);
  const { start, end } = finding.at;
  return fixes.length > 0 ? { start, end, message: `${finding.rule} ${advice}`, fixes } : undefined;
}
