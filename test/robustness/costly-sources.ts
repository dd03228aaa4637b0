// Sources that make the assembler do much for their length. Each takes a count, which is at most 60,000.

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');
const list = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(',');
const repeated = (count, body) => ` REPT ${count}\n${body} ENDR\n`;
/** Assembles the body inside 60 macro calls. */
const nested = (body, argument = '0') =>
  `N MACRO P,D\n IF D\n N P,D-1\n ELSE\n${body} ENDIF\n ENDM\n N ${argument},60\n`;
const HANDLER = ' ORG #2D\n DFC TICK\n ORG #100\n';

/** The work for these is in proportion to the count. */
export const LINEAR_SOURCES = {
  'many parameters': (n) => `M MACRO ${list(200, (p) => `P${p}=1`)}\nV SET 1\n ENDM\n${repeated(n, ' M\n')}`,
  'defaults that name parameters': (n) =>
    `M MACRO P0=1,${list(200, (p) => `P${p + 1}=P${p}`)}\n ENDM\n${repeated(n, ' M\n')}`,
  'long calls': (n) =>
    `M MACRO ${list(36, (p) => `P${p}`)}\n ENDM\n${repeated(n, ` M ${list(36, () => 'A')}\n`.repeat(3))}`,
  'long arguments to an idle macro': (n) =>
    `M MACRO P\n ENDM\n${repeated(n, ` M ${'A+'.repeat(36)}A\n`.repeat(3))}`,
  'macros that define macros': (n) =>
    `D MACRO N\nN MACRO A,B,C\n ENDM\n ENDM\n${times(n, (m) => ` D M${m}\n`)}`,
  'local labels': (n) => repeated(n, '.A\n.B EQU .A\n.C SET .B\n'),
  'local labels in deep REPTs': (n) =>
    `.A\n${' REPT 1\n'.repeat(62)}${repeated(n, `V SET ${'.A-.A+'.repeat(12)}0\n`)}${' ENDR\n'.repeat(62)}`,
  floats: (n) => repeated(n, ` ORG 0\n DFF ${list(9, () => '1.1E-70')}\n`),
  keys: (n) => repeated(n, ` KEYS "${'K'.repeat(60)}"\n`),
  signals: (n) => repeated(n, ' SIGNAL 1ms,"interrupt",8\n'.repeat(3)),
  settings: (n) => repeated(n, ' MACHINE "memory=8K","memory=8K","memory=8K"\n'.repeat(3)),
  assertions: (n) => `${repeated(n, ` EXPECT ${'R2+'.repeat(20)}R2\n`.repeat(3))} NOP\n`,
  'common blocks among spans': (n) =>
    times(n, (b) => ` COMMON B${b}\n ENDC\n`) + repeated(n, ' ORG 0\n RES 0\n ORG 1\n'),
  'unknown externals': (n) => times(n, (e) => ` EXT E${e}\nL${e} DFC E${e}\n`),
  'unknown operations among macros': (n) =>
    ` INCLUDE "gone"\n${times(n, (m) => `M${m} MACRO\n ENDM\n X${m}\n`)}`,
  'a missing file': (n) => times(n, (f) => ` INCLUDE "gone${f}"\n`),
  'branches to the end of a macro': (n) =>
    `M MACRO\n${repeated(Math.ceil(n / 2), ' BRU E\n\n\n\n\n\n\n')}E\n ENDM\n M\n END\n`,
  'routines that are run into': (n) =>
    `${times(n >> 2, (r) => ` TRRB,R2,R2 A${r}\n`)}${times(n >> 3, (r) => `A${r} BLM,R8 B${r}\nB${r} BRX,R8\n`)}${times(n >> 2, (r) => (r < n >> 3 ? '' : `A${r}\n`))} END\n`,
  'returns from a handler': (n) =>
    `${HANDLER} HLT\nTICK\n${repeated(Math.ceil(n / 3), ' TRRB,R2,R2 $+3\n BRX,R2\n')} CIR\n END\n`,
  'warnings in deep calls': (n) => `${nested(repeated(n, ' SIE,6\n'))} HLT\n END\n`,
  'arguments from deep calls': (n) => nested(repeated(n, `V SET ${'LEN(P)+'.repeat(9)}0\n`), '"TEXT"'),
};

/** The work for these grows faster, or has no end, so they rely on its being counted. */
export const EXPLOSIVE_SOURCES = {
  'parameters of one macro': (n) => `M MACRO ${list(5 * n, (p) => `P${p}`)}\n ENDM\n`,
  'calls that leave many out': (n) =>
    `M MACRO ${list(2000, (p) => `P${p}=`)}\n ENDM\n IF 0\n${' M\n'.repeat(3 * n)} ENDIF\n`,
  'a long text, passed on': (n) =>
    `M MACRO P\n${repeated(n, ' KEYS P\n')} ENDM\n M "${'K'.repeat(50 * n)}"\n`,
  'a long name in many errors': (n) =>
    `M MACRO P\n${repeated(n, ' DFC P\n')} ENDM\n M ${'K'.repeat(50 * n)}\n`,
  'a long float, passed on': (n) =>
    `M MACRO P\n${repeated(n, ' DFF P\n')} ENDM\n M 1.${'3'.repeat(100 * n)}\n`,
  'a long number': (n) => `A EQU ${'1'.repeat(100 * n)}x\n`,
  'an argument passed on for ever': (n) =>
    `O MACRO K\nI MACRO\nV SET ISREG(K)\n O K\n ENDM\n ENDM\n O 1\n${repeated(n, ' I\n')}`,
  'a doubling argument in a test': (n) =>
    `M MACRO N,D\n IF D\n M (N+N)/2,D-1\n ELSE\n LIMIT N\n ENDIF\n ENDM\n M 5,${Math.min(n, 60)}\n`,
  'branches of one IF': (n) => repeated(n, ` IF 1\n${' ELSEIF 1\n'.repeat(n)} ENDIF\n`),
  'targets of one jump': (n) => `${times(n, (t) => `T${t} ANOP\n`)}L ANOP\n AGO L\n`,
  'assertions that branches pass': (n) =>
    `${repeated(n, ' EXPECT 1\n')}L NOP\n${repeated(n >> 1, ' BRU L\n')}`,
  'tests that share signals': (n) =>
    `${repeated(n, ' SIGNAL 1ms,"interrupt",8\n')}${repeated(n, ' TEST "T",$\n ENDT\n')}`,
  'attached devices': (n) => times(n, (d) => ` ATTACH "d${d}"\n`),
};
