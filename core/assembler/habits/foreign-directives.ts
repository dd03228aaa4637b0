// The directives of other assemblers, and what does their work here.
import { parseNumber } from '../../isa/numbers';
import type { AssembledLine } from '../program';
import type { Habit, Rewriter } from './habit';
import { include } from './includes';
import { type Rewrite, rewriteAs } from './rewrite';
import { respelled } from './terms';
import { packedOperands, unescaped } from './text';

const isText = (operand: string): boolean => /^(["']).+\1$/.test(operand);

export const renamed =
  (mnemonic: string): Rewriter =>
  (operands, line) =>
    rewriteAs(`${mnemonic} ${operands.map((each) => respelled(each, line).text).join(',')}`.trimEnd());

const needingOperands =
  (rewrite: Rewriter): Rewriter =>
  (operands, line) =>
    operands.length > 0 ? rewrite(operands, line) : [];

const words = needingOperands((operands, line) => {
  const all = operands.join();
  if (all === '?') return rewriteAs('RES 1');
  const [, count, value] = /^([^,]+?)\s+dup\s*\(([^,]+)\)$/i.exec(all) ?? [];
  if (count === undefined || value === undefined) return renamed('DFC')(operands, line);
  return renamed('RES')(value === '?' ? [count] : [count, value], line);
});

function byteOf(operand: string, line: AssembledLine): string | undefined {
  const value = parseNumber(respelled(operand, line).text) ?? line.scope.symbol(operand.toUpperCase())?.value;
  return value !== undefined && value >= 0 && value <= 0xff ? String.fromCharCode(value) : undefined;
}

/** Text is packed as the library prints it. Numbers alone get a word each, since a byte has no address. */
function bytes(operands: readonly string[], line: AssembledLine): Rewrite[] {
  if (!operands.some(isText)) return words(operands, line);
  const parts = operands.map((each) => (isText(each) ? unescaped(each.slice(1, -1)) : byteOf(each, line)));
  return rewriteAs(!parts.includes(undefined) && `DFC ${packedOperands(parts.join(''))}`);
}

const equate: Rewriter = (operands, line) => {
  const [label = '', ...value] = operands;
  const isNamed = value.length === 1 && /^[a-z_][\w$]*$/i.test(label);
  return isNamed ? renamed('EQU')(value, line).map((rewrite) => ({ ...rewrite, label })) : [];
};

const PACKED = 'Memory is addressed in words, and text packs two characters in each.';

export const FOREIGN_DIRECTIVES: readonly Habit[] = [
  { names: 'DW WORD DEFW FDB DC DC.W SHORT HWORD', example: 'COUNT DFC 0 defines a word', rewrite: words },
  {
    names: 'DB BYTE DEFB DEFM FCB FCC DC.B ASCII',
    rule: PACKED,
    example: 'MSG DFC "HI",0 defines a text',
    rewrite: bytes,
  },
  {
    names: 'ASCIZ ASCIIZ STRING STRINGZ',
    rule: PACKED,
    example: 'MSG DFC "HI",0 defines a text that ends with a zero',
    rewrite: needingOperands((operands, line) => bytes([...operands, '0'], line)),
  },
  { names: 'DD LONG DWORD DC.L', example: 'BIG DFC 100000>>16,100000&#FFFF defines 32 bits as two words' },
  {
    names: 'DS DS.W DEFS BLKW RESW RESB RMB BSS SPACE BLOCK',
    rule: 'Space is counted in words.',
    example: 'BUFFER RES 10 sets ten words aside',
    rewrite: needingOperands(renamed('RES')),
  },
  {
    names: 'GLOBAL GLOBL PUBLIC EXPORT XDEF',
    example: 'INT NAME offers a name to other modules',
    rewrite: needingOperands(renamed('INT')),
  },
  {
    names: 'EXTERN EXTRN IMPORT XREF',
    example: 'EXT NAME uses a name from another module',
    rewrite: needingOperands(renamed('EXT')),
  },
  { names: 'EQU DEFINE', example: 'SIZE EQU 10 defines a constant', rewrite: equate },
  { names: '= :=', example: 'SIZE EQU 10 defines a constant', rewrite: needingOperands(renamed('EQU')) },
  { names: 'INCLUDE', example: 'INCLUDE "library.mcasm"', rewrite: include },
  {
    names: 'SECTION SEGMENT TEXT DATA CODE',
    rule: 'There are no sections: code and data are assembled in the order written.',
    takesNothing: true,
  },
];
