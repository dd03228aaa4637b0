// Rewrites the operands of another machine's instruction as instructions of this one.
import { Mode } from '../../isa/instructions';
import { Operation } from '../../isa/operation';
import type { AssembledLine } from '../program';
import type { Rewriter } from './habit';
import { codeFor, type Operand, operandOf } from './operands';
import { type Rewrite, rewriteAs } from './rewrite';

/** The link register of the shipped library. */
const USUAL_LINK = 'R15';
/** How far above a return its subroutine's label is sought, in lines. */
const LONGEST_ROUTINE = 500;

/** Passes on the operands if there are `least` to `most` of them and all can be read. */
function taking(
  least: number,
  most: number,
  rewrite: (first: Operand, second: Operand | undefined, line: AssembledLine) => Rewrite[],
): Rewriter {
  return (written, line) => {
    const operands = written.flatMap((each) => operandOf(each, line) ?? []);
    const [first, second] = operands;
    const isReadable =
      operands.length === written.length && written.length >= least && written.length <= most;
    return first && isReadable ? rewrite(first, second, line) : [];
  };
}

const isRegister = (operand: Operand | undefined): boolean => operand?.mode === Mode.Register;
const isValue = (operand: Operand): boolean => operand.mode === Mode.Immediate;

/** Elsewhere `#10` is ten and here it is sixteen, so both are offered. */
function eachValue(operand: Operand, code: (operand: Operand) => string | undefined): Rewrite[] {
  const [, digits] = operand.isBare ? (/^#(\d+)$/.exec(operand.text) ?? []) : [];
  if (digits === undefined) return rewriteAs(code(operand));
  const decimal = code({ ...operand, text: digits });
  if (Number(digits) < 10) return rewriteAs(decimal);
  return [...rewriteAs(decimal, 'for decimal'), ...rewriteAs(code(operand), 'for hexadecimal')];
}

/** The destination comes first, unless the first operand is a value. */
export function binary(toRegister: Operation, toMemory?: Operation): Rewriter {
  return taking(2, 2, (first, second = first) => {
    const [target, source] = isValue(first) ? [second, first] : [first, second];
    if (!isRegister(target)) {
      const canStore = toMemory !== undefined && isRegister(source) && !isValue(target);
      return rewriteAs(canStore && codeFor(toMemory, source.text, target));
    }
    const code = (operand: Operand) => codeFor(toRegister, target.text, operand);
    if (toRegister !== Operation.Load || !source.isBare || isValue(source)) return eachValue(source, code);
    return [
      ...rewriteAs(code(source), 'for the word there'),
      ...rewriteAs(code({ ...source, mode: Mode.Immediate }), 'for its address'),
    ];
  });
}

/** An operand that can only be a place: a bare number is then an address. */
const asPlace = (operand: Operand): Operand => (operand.isBare ? { ...operand, mode: Mode.Memory } : operand);

export const store = taking(2, 2, (first, second = first) => {
  const [register, place] = isRegister(first) ? [first, asPlace(second)] : [second, asPlace(first)];
  return rewriteAs(isRegister(register) && !isValue(place) && codeFor(Operation.Store, register.text, place));
});

export const loadValue = taking(2, 2, (register, value = register) => {
  const isAddress = value.mode === Mode.Memory && !value.text.includes(',') && !value.isIndirect;
  if (!isRegister(register) || !(isValue(value) || isAddress)) return [];
  return eachValue(value, ({ text }) => `LDI,${register.text} ${text}`);
});

export const and = taking(2, 2, (first, second = first) => {
  const [register, mask] = isValue(first) ? [second, first] : [first, second];
  if (!isRegister(register) || !isValue(mask)) return [];
  return eachValue(
    mask,
    ({ text }) => `ETI,${register.text} ~${/^[#\w$]+$/.test(text) ? text : `(${text})`}`,
  );
});

/** In the code, "_" stands for the register. */
export const onRegister = (...code: string[]): Rewriter =>
  taking(1, 1, (operand) =>
    isRegister(operand) ? [{ code: code.map((each) => each.replaceAll('_', () => operand.text)) }] : [],
  );

export const increment = taking(1, 1, (operand) => {
  const { mode, text, isIndirect } = asPlace(operand);
  if (mode === Mode.Register) return rewriteAs(`ABR,${text},15`);
  if (mode === Mode.ShortIndexed) return rewriteAs(`ABXM,15,${text}`);
  return rewriteAs(mode === Mode.Memory && `ABMM${isIndirect ? '*' : ''},15 ${text}`);
});

export const betweenRegisters = (mnemonic: string): Rewriter =>
  taking(1, 2, (target, source = target) =>
    rewriteAs(isRegister(target) && isRegister(source) && `${mnemonic},${target.text},${source.text}`),
  );

export const shift = (mnemonic: string): Rewriter =>
  taking(1, 2, (register, count = { mode: Mode.Immediate, text: '1' }) =>
    rewriteAs(
      isRegister(register) &&
        isValue(count) &&
        `${mnemonic},${register.text},${count.text.replace(/^#(?=\d+$)/, '')}`,
    ),
  );

/** Brackets round a label mean that the word there holds the target. */
function targetOf({ mode, text, isBare }: Operand): { star: string; text: string } | undefined {
  if (isBare) return { star: '', text };
  return mode === Mode.Memory ? { star: '*', text } : undefined;
}

export const jump = taking(1, 1, (operand) => {
  if (isRegister(operand) || operand.mode === Mode.ShortIndexed) return rewriteAs(`BRX,${operand.text}`);
  const target = targetOf(operand);
  return rewriteAs(target && `BRU${target.star} ${target.text}`);
});

export const call = taking(1, 2, (first, second) => {
  const target = targetOf(second ?? first);
  if (!target || (second && !isRegister(first))) return [];
  return rewriteAs(`BLM${target.star},${second ? first.text : USUAL_LINK} ${target.text}`);
});

const linksByModule = new WeakMap<readonly AssembledLine[], Map<string, string>>();

/** For each label that a BLM of the module calls, the link register. */
function linksIn(lines: readonly AssembledLine[]): Map<string, string> {
  let links = linksByModule.get(lines);
  links ??= new Map(
    lines.flatMap(({ instruction, statement, words: [word] }) => {
      const target = statement.arguments[1]?.expression;
      const isCall = instruction?.operation === Operation.Call && word !== undefined;
      return isCall && target?.kind === 'symbol' ? [[target.key, `R${(word >> 4) & 15}`] as const] : [];
    }),
  );
  linksByModule.set(lines, links);
  return links;
}

export const returnFrom: Rewriter = (_, { scope, index }) => {
  const { lines } = scope.table;
  const links = linksIn(lines);
  const above = lines.slice(Math.max(index - LONGEST_ROUTINE, 0), index + 1);
  const link = above.flatMap(({ statement }) => links.get(statement.label?.key ?? '') ?? []).at(-1);
  return rewriteAs(`BRX,${link ?? USUAL_LINK}`);
};

export const onRegisterAndTarget = (code: (register: string, target: string) => string[]): Rewriter =>
  taking(2, 2, (register, target) =>
    isRegister(register) && target?.isBare ? [{ code: code(register.text, target.text) }] : [],
  );
