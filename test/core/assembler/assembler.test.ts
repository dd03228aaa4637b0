import assert from 'node:assert/strict';
import { listing } from '../../../core';
import { assembleCleanly, wordsOf } from '../../support/assembly';

function assemblesTo(cases) {
  for (const [source, words] of cases) it(JSON.stringify(source), () => assert.equal(wordsOf(source), words));
}

const card = (code, number) => code.padEnd(72) + number;

describe('assembler', () => {
  describe('lines', () => {
    assemblesTo([
      [' ldi,r2 here\nHere hlt', 'ED20 0102 0000'],
      ['   L: BRU L', 'E700 0100'],
      ['L:NOP\n BRU L', '6600 E700 0100'],
      ['NOP\nLDI,2 5\nBRU 7', '6600 ED20 0005 E700 0007'],
      ['SUM DFC 9\n SUM,2 SUM', '0009 E120 0100'],
      ['ALONE\n* note\n ; note\n\n BRU ALONE', 'E700 0100'],
      [' LDI,2 5 five, or (so)', 'ED20 0005'],
      [' LDI,2 5;five', 'ED20 0005'],
      [' LDI,2 5 -> five', 'ED20 0005'],
      [' LDI,2 5 *** five', 'ED20 0005'],
      [' HLT - all done', '0000'],
      [' STM,R1,7', 'E610 0007'],
      [' LDM R2, 7, R3', 'E523 0007'],
      ['\tLDM,2\t( 3 + 4 ) comment', 'E520 0007'],
      [' LDM*,2 7\n LDM,2* 7\n LDM,2*,7\n BRU* 7', 'E528 0007 E528 0007 E528 0007 E708 0007'],
      [' LDM,2*3 7', 'E560 0007'],
      [' ADMB,2 1,9\n ADMB,2 1,,9\n ADMB,2 1,3,9', 'C420 0001 0009 C420 0001 0009 C423 0001 0009'],
      [' ZRR,5\n STI,3\n STI,3 9', '6C55 EE30 0000 EE30 0009'],
      ['\ufeffA NOP\r\n\fB NOP\r\u00a0DFC A,B\x1a', '6600 6600 0100 0101'],
    ]);
  });

  describe('card sequence numbers', () => {
    assemblesTo([
      [
        [card(' STI,3', '00000010'), card('', '00000020'), card('L', 'ABC00030'), card(' END', '40')].join(
          '\n',
        ),
        'EE30 0000',
      ],
      [
        [card(' NOP', '00000010'), card(' NOP', '00000020'), `${' DFC'.padEnd(71)}700000030`].join('\n'),
        '6600 6600 0007',
      ],
      [`${' DFC'.padEnd(70)}1234`, '04D2'],
      [card(' DFC 1,', '2'), '0001 0002'],
    ]);
  });

  describe('expressions', () => {
    assemblesTo([
      [' DFC 31,#1F,0x1f,0b101,010', '001F 001F 001F 0005 000A'],
      [' DFC -32768,65535', '8000 FFFF'],
      [` LDI,2 "A"\n LDI,2 'AB'\n LDI,2 ";"+1`, 'ED20 0041 ED20 4142 ED20 003C'],
      // Appendix B: A, B and C are 1, 2 and 3; 9 is 36, the colon 37, the full stop 38 and $ 39.
      [' DFC @ABC,@a,@$.:,@9', '0693 0640 F9D5 E100'],
      [' NOP\n DFC $,$+1', '6600 0101 0102'],
      [' DFC 1+2*3,(1+2)*3,10-3-2,1<<2+1,6&3|8,6^3', '0007 0009 0005 0008 000A 0005'],
      [' DFC -7/2,-7%2,-8>>1,~0,~#FF00,!5', 'FFFD FFFF FFFC FFFF 00FF 0000'],
      [' DFC 1<2,2<=1,3==3,3!=3,0&&1/0,1||1/0,0?1:2', '0001 0000 0001 0000 0000 0001 0002'],
      [' DFC #12345678>>16,#12345678&#FFFF', '1234 5678'],
    ]);
  });

  describe('directives', () => {
    assemblesTo([
      [' DFC "ABC",\'IT\'\'S\',"A"', '4142 4320 4954 2753 4120'],
      [' RES 2,7\n RES 1\n DFC 1\n RES 9', '0007 0007 0000 0001'],
      [' DFC A\nA EQU B+1\nB EQU C\nC NOP', '0102 6600'],
      [' RES N,1\nN EQU 2', '0001 0001'],
      [' RES K,1\nK EQU SIZE*2-1\n RES K,2\nSIZE EQU 2', '0001 0001 0001 0002 0002 0002'],
      [' NOP\nL ORG $+2\n DFC L', '6600 0000 0000 0103'],
      ['T DFC 1,2\nN EQU $-T\n DFC N', '0001 0002 0002'],
      ['N EQU R6\nR3 EQU 3\n LDM,R3 0,N', 'E536 0000'],
    ]);

    it('start at END, or else at the first instruction', () => {
      assert.equal(assembleCleanly(' DFC 1\n NOP\nGO NOP\n END GO').start, 0x102);
      assert.equal(assembleCleanly(' DFC 1\n NOP\n END').start, 0x101);
      assert.equal(assembleCleanly(' DFC 1').start, undefined);
    });

    it('resolve a long chain of forward equates', () => {
      const chain = Array.from({ length: 20_000 }, (_, n) => `S${n} EQU S${n + 1}+1`);
      assert.equal(wordsOf([' DFC S0', ...chain, 'S20000 EQU 0'].join('\n')), '4E20');
    });
  });

  it('knows the origin of each word', () => {
    const program = assembleCleanly('* note\n LDI,2 5\n RES 2');
    const origins = [0xff, 0x100, 0x101, 0x103, 0x104].map((address) => {
      const origin = program.originOf(address);
      return origin && [origin.file, origin.statement.line, origin.instruction ? 'code' : 'data'].join(' ');
    });
    assert.deepEqual(origins, [
      undefined,
      'test.mcasm 1 code',
      'test.mcasm 1 code',
      'test.mcasm 2 data',
      undefined,
    ]);
  });

  it('lists address, words, time, source and symbols', () => {
    assert.equal(
      listing(assembleCleanly('N EQU -1\nGO ADMB*,2 T,GO\nT DFC 1,2,3,4,5\n')),
      [
        ' Line  Addr  Words                Time us  Source',
        '    1        = FFFF                        N EQU -1',
        '    2  0100  C428 0103 0100       4.2/5.0  GO ADMB*,2 T,GO',
        '    3  0103  0001 0002 0003 0004           T DFC 1,2,3,4,5',
        '       0107  0005',
        '',
        'Symbol            Value  Kind      Line',
        'GO                0100   label     2',
        'N                 FFFF   constant  1',
        'T                 0103   label     3',
        '',
      ].join('\n'),
    );
  });
});
