// The resident assembler's table of operations, in FORTRAN: its COMMON blocks, and the BLOCK DATA that fills them.
// Each mnemonic has a row, in the order of its packed name so that it can be found by halving.
import { DEBUG_DIRECTIVES } from '../core/assembler/debug/directives';
import { instructionFor, SIGNATURES, ZERO_REGISTER } from '../core/assembler/operations';
import { isTestDirective } from '../core/assembler/test-directives';
import { canCode } from '../core/isa/characters';
import { signed } from '../core/isa/numbers';
import { INDIRECT_BIT, type Signature, type Slot } from '../core/isa/slots';

const NOTICE = 'C     "npm run generate" makes this file from the instruction table.';
const LAST_COLUMN = 72;
const NAME_WORDS = 4;
/** The assembler's TRIPLE takes this from a word of CAN code. */
const TRIPLE_BIAS = 32000;

/** The FORTRAN name of each action that belongs to particular directives. */
const DIRECTIVE_ACTIONS: Readonly<Record<string, string>> = {
  PGM: 'XPGM',
  END: 'XEND',
  ORG: 'XORG',
  EQU: 'XEQU',
  SET: 'XSET',
  RES: 'XRES',
  DFC: 'XDFC',
  DFF: 'XDFF',
  DFD: 'XDFD',
  IF: 'XIF',
  IFDEF: 'XIFDEF',
  IFNDEF: 'XIFNDF',
  ELSEIF: 'XELSIF',
  ELSE: 'XELSE',
  ENDIF: 'XENDIF',
  ERROR: 'XERROR',
  INT: 'XINT',
  EXT: 'XEXT',
  COMMON: 'XCOMMN',
  ENDC: 'XENDC',
  INCLUDE: 'XINCLD',
  MACRO: 'XMACRO',
  ENDM: 'XENDM',
  REPT: 'XREPT',
  ENDR: 'XENDR',
  EXITM: 'XJUMP',
  ANOP: 'XJUMP',
  AGO: 'XJUMP',
  AIF: 'XJUMP',
};
const ACTIONS = ['XINSTR', 'XTEST', 'XDEBUG', ...new Set(Object.values(DIRECTIVE_ACTIONS))];
const KINDS = ['QREG', 'QSMALL', 'QINDEX', 'QHOP', 'QWORD', 'QSPARE'];

function actionOf(signature: Signature): string {
  if (instructionFor(signature)) return 'XINSTR';
  if (isTestDirective(signature)) return 'XTEST';
  if (DEBUG_DIRECTIVES.some((each) => each === signature)) return 'XDEBUG';
  const action = DIRECTIVE_ACTIONS[signature.mnemonic];
  if (!action) throw new Error(`The resident assembler has no action for ${signature.mnemonic}`);
  return action;
}

function kindOf({ kind, bits, optional }: Slot): string {
  if (bits === 16) return optional ? 'QSPARE' : 'QWORD';
  const special: Partial<Record<Slot['kind'], string>> = { register: 'QREG', index: 'QINDEX', hop: 'QHOP' };
  return special[kind] ?? 'QSMALL';
}

interface SlotList {
  readonly fields: number;
  /** Each slot's SLKIND, SLMOST and SLUNIT. */
  readonly slots: readonly (readonly number[])[];
}

function slotListOf(signature: Signature): SlotList {
  const slots = [...signature.fields, ...signature.operands].map((slot) => {
    const kind = KINDS.indexOf(kindOf(slot)) + 1;
    if (slot.bits === 16) return [kind, 0, 0];
    // ZRR puts its register in both fields of an XOR.
    return [kind, (1 << slot.bits) - 1, (1 << slot.shift) + Number(signature === ZERO_REGISTER)];
  });
  return { fields: signature.fields.length, slots };
}

const packed = (mnemonic: string): number[] =>
  Array.from({ length: NAME_WORDS }, (_, at) => canCode(mnemonic.slice(3 * at, 3 * at + 3)) - TRIPLE_BIAS);

/** A statement that is continued at its blanks. */
function statement(text: string): string {
  const [first, ...rest] = text.split(' ');
  const lines: string[] = [];
  let line = `      ${first ?? ''}`;
  for (const word of rest) {
    if (line.length + 1 + word.length > LAST_COLUMN) {
      lines.push(line);
      line = '     + ';
    }
    line += ` ${word}`;
  }
  return [...lines, line].join('\n');
}

const data = (names: readonly string[], values: readonly number[]): string =>
  statement(`DATA ${names.join(', ')} /${values.join(',')}/`);

const numbered = (names: readonly string[]): string =>
  statement(`DATA ${names.map((name, index) => `${name}/${index + 1}/`).join(', ')}`);

function declarations(rows: number, lists: number, slots: number): string {
  return `${NOTICE}
C
C     Each of the NOPS operations has a name, packed by TRIPLE, and an
C     action. An instruction also has its first word and a slot list.
C     List L has the slots from LFIRST(L) to LFIRST(L+1)-1, of which the
C     first LFIELD(L) are fields. A slot in the first word takes 0 to
C     SLMOST, and is multiplied by SLUNIT. INDBIT is the indirect bit.
${statement(
  `COMMON /OPTABL/ OPNAME(${NAME_WORDS},${rows}), OPACT(${rows}), OPCODE(${rows}), OPLIST(${rows}), ` +
    `LFIRST(${lists + 1}), LFIELD(${lists}), SLKIND(${slots}), SLMOST(${slots}), SLUNIT(${slots}), NOPS, INDBIT`,
)}
C
C     The kinds of slot: a register, a small number, an index, a
C     target of HOP, a word, and a word that may be left out.
${statement(`COMMON /KINDS/ ${KINDS.join(', ')}`)}
C
C     The actions. XJUMP is for EXITM, ANOP, AGO and AIF.
${statement(`COMMON /ACTS/ ${ACTIONS.join(', ')}`)}
`;
}

export function residentOperations(): Record<string, string> {
  const lists = new Map<string, SlotList>();
  const inOrder = [...SIGNATURES].sort((a, b) => {
    const other = packed(b.mnemonic);
    const differences = packed(a.mnemonic).map((word, at) => word - (other[at] ?? 0));
    return differences.find(Boolean) ?? 0;
  });
  const rows = inOrder.map((signature, index) => {
    const [row, instruction] = [index + 1, instructionFor(signature)];
    const name = packed(signature.mnemonic);
    const names = [...name.map((_, word) => `OPNAME(${word + 1},${row})`), `OPACT(${row})`];
    const values = [...name, ACTIONS.indexOf(actionOf(signature)) + 1];
    if (instruction) {
      const list = slotListOf(signature);
      const key = JSON.stringify(list);
      lists.set(key, list);
      names.push(`OPCODE(${row})`, `OPLIST(${row})`);
      values.push(signed(instruction.code), [...lists.keys()].indexOf(key) + 1);
    }
    return `C     ${signature.syntax}\n${data(names, values)}`;
  });

  let next = 1;
  const slotRows = [...lists.values()].flatMap(({ fields, slots }, index) => [
    data([`LFIRST(${index + 1})`, `LFIELD(${index + 1})`], [next, fields]),
    ...slots.map((values) => data([`SLKIND(${next})`, `SLMOST(${next})`, `SLUNIT(${next++})`], values)),
  ]);
  const blockData = [
    NOTICE,
    ...['BLOCK DATA OPDATA', 'IMPLICIT INTEGER (A-Z)', "INCLUDE 'operations.inc'"].map(statement),
    numbered(ACTIONS),
    numbered(KINDS),
    data(['NOPS', 'INDBIT', `LFIRST(${lists.size + 1})`], [rows.length, INDIRECT_BIT, next]),
    ...slotRows,
    ...rows,
    statement('END'),
  ];
  return {
    'software/assembler/operations.inc': declarations(rows.length, lists.size, next - 1),
    'software/assembler/operations.mcfor': `${blockData.join('\n')}\n`,
  };
}
