import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { formatLine } from '../../../core/assembler/formatter';
import { machineWarnings } from '../../../core/assembler/warnings';
import { configure } from '../../../core/system/configuration';
import { readProgram } from '../../../host/program-file';
import { assembleText } from '../../support/assembly';

function warningsOf(source, machine = {}) {
  const program = assembleText(source);
  return [...program.diagnostics, ...machineWarnings(program, configure(machine))];
}

function fixed(source) {
  const [{ line, fixes }] = warningsOf(source);
  const [{ start, end, text }] = fixes;
  const lines = source.split('\n');
  return lines.with(line, lines[line].slice(0, start) + text + lines[line].slice(end)).join('\n');
}

describe('warnings', () => {
  for (const [code, faulty, sound] of [
    [
      'registerGroup',
      [' DAR,2,5', ' DVR,3,4', ' LLD,3,1', ' LBX,2,5', ' FAM,3 0', ' FARD,6,4', ' FMMD,0 0\n'],
      [' MPR,3,5', ' DVR,2,5', ' LBX,3,4', ' FARD,4,12'],
    ],
    [
      'resultInR0',
      [' LDI,0 1', ' ADR,0,2', ' ZRR,R0', ' ISA,0,10'],
      [' TRRB,0,2 0', ' TRO,0', ' STM,0 0', ' OCA,0,10', ' GMR,0,0', ' IDA,0,10'],
    ],
    [
      'fallsIntoData',
      [' NOP\n DFC 1', ' TRRB,2,2 0\n RES 1'],
      [' HLT\n DFC 1', ' OBRB,2,0 0\n DFC 1', ' BLM,8 0\n DFC 1', ' NOP\n DFC #1023', ' CIR\n DFC 1'],
    ],
    ['dedicatedMemory', [' ORG #80\n NOP\n NOP', ' ORG #1F\n BRU 0'], [' ORG #80\n DFC 1', ' ORG 0\n NOP']],
    ['overlap', [' RES 5\n ORG #102\n NOP'], [' NOP\n ORG #101\n NOP']],
    ['partyLineRequest', [' SIR,#C', ' SIR,13'], [' SIR,#E', ' SIE,#C']],
    [
      'unusedLabel',
      [' NOP\nA NOP', 'G NOP\n.A NOP', 'M MACRO\n HLT\n DFC 0\n ENDM\n NOP\nA M'],
      [
        'START NOP',
        ' NOP\nA NOP\n IF 0\n BRU A\n ENDIF',
        ' INT A\n NOP\nA NOP',
        'K EQU 1',
        'M MACRO\n.E HLT\n DFC .E\n ENDM\n NOP\nA M',
      ],
    ],
  ]) {
    it(code, () => {
      for (const source of faulty)
        assert.equal(warningsOf(source).filter((each) => each.code === code).length, 1, source);
      for (const source of sound) assert.deepEqual(warningsOf(source), [], source);
    });
  }

  it('missingOption', () => {
    const codes = (machine) =>
      warningsOf(' MPR,2,3\n FAR,2,4', machine).map(({ code, line }) => `${code} ${line}`);
    assert.deepEqual([codes({}), codes({ floatingPoint: false })], [[], ['missingOption 1']]);
  });

  it("mark a macro's argument where it is written", () => {
    const [{ line, start }] = warningsOf('M MACRO R\n LLD,R,1\n ENDM\n M R3');
    assert.deepEqual([line, start], [3, 3]);
  });

  it('have fixes that settle them', () => {
    assert.deepEqual([' DAR,2,R5', ' FARD,6,4', ' NOP\n DFC 1', ' NOP\n  A: NOP', ' HOP $-1'].map(fixed), [
      ' DAR,2,R4',
      ' FARD,R4,4',
      ' NOP\n        HLT\n DFC 1',
      ' NOP\n     NOP',
      ' BRU $-1',
    ]);
  });

  it('do not fire on the examples', () => {
    const files = fs
      .readdirSync('examples', { recursive: true })
      .filter((file) => /^(?!.*lib).*\.mcasm$/.test(file));
    assert.ok(files.length > 10);
    for (const file of files) {
      const { program, plan } = readProgram(`examples/${file}`).assembly;
      const warnings = plan.translation.relocated(machineWarnings(program, configure()));
      assert.deepEqual([...program.diagnostics, ...warnings], [], file);
    }
  });
});

describe('formatter', () => {
  const format = (source) =>
    assembleText(source).modules[0].files.get('test.mcasm').statements.map(formatLine).join('\n');

  it('lines up the columns', () => {
    const lines = [
      ['NOP', '        NOP'],
      ['  go:\tldm R2*, ( A + 1 ), R3 the rest  ', 'go:     ldm*,R2 ( A + 1 ),R3    the rest'],
      ['ALONGLABEL ADMB,2,1,,2;note', 'ALONGLABEL ADMB,2 1,,2          ;note'],
      ['M MACRO,R  A, B=1', 'M       MACRO,R A,B=1'],
      [' ENDM', '        ENDM'],
      ['M,2 "A  B"', '        M,2     "A  B"'],
      ['   ; stays', '   ; stays'],
      ['  LDI,2 A + 1', '  LDI,2 A + 1'],
      [`${' NOP'.padEnd(72)}00000090`, `${' NOP'.padEnd(72)}00000090`],
    ];
    assert.equal(
      format(lines.map(([before]) => before).join('\n')),
      lines.map(([, after]) => after).join('\n'),
    );
  });

  it('keeps the words and the errors of any source, and is idempotent', () => {
    const from = (text) => fc.constantFrom(...text.split('|'));
    const blank = from(' |  |\t');
    const comma = from(',|, |,| ');
    const term = from('1|R2|A|SUM|( 1 + 2 )|"x; y"|$|-1|3*2||.L');
    const line = fc
      .tuple(
        from('|||A|SUM| B:|.L|M'),
        from(' |\t| |'),
        from('LDM|LDM*|ADMB|STI|ZRR|DFC|HLT|BRU|M|SUM|RES|'),
        fc.array(fc.tuple(comma, term), { maxLength: 4 }),
        from('|||*'),
        blank,
        from(`|||note|; note|+ 1|${'w'.repeat(42)} 7`),
      )
      .map((parts) => parts.flat(2).join(''));
    const holds = (lines) => {
      const source = ['M MACRO X=5,Y=6', ' DFC X,Y', ' ENDM', ...lines].join('\n');
      const [before, after] = [source, format(source)].map(assembleText);
      assert.deepEqual(after.words, before.words);
      assert.deepEqual(
        after.diagnostics.map((each) => each.line),
        before.diagnostics.map((each) => each.line),
      );
      assert.equal(format(format(source)), format(source));
    };
    fc.assert(fc.property(fc.array(line, { maxLength: 6 }), holds), { seed: 1972, numRuns: 3000 });
  });
});
