import assert from 'node:assert/strict';
import fc from 'fast-check';
import { disassembleAt, disassembleImage, instructionNamed, INSTRUCTIONS } from '../../../core';
import { effectOf, layoutOf } from '../../../core/isa/describe';
import { assembleCleanly } from '../../support/assembly';

const textOf = (...words) => {
  const { operation, operands } = disassembleAt(words, 0);
  return `${operation} ${operands}`.trim();
};
const roundTrips = (words) => assert.deepEqual(assembleCleanly(disassembleImage(words)).words, words);

describe('disassembler', () => {
  it('writes the forms of the instruction table', () => {
    assert.equal(textOf(0xe52b, 0x1234), 'LDM*,R2 #1234,R3');
    assert.equal(textOf(0xc720, 1, 2, 3), 'CRMB,R2 #0001,#0002,#0003');
    assert.equal(textOf(0xe700, 0x100), 'BRU #0100');
    assert.equal(textOf(0x6c55), 'XOR,R5,R5');
    assert.equal(textOf(0x264c), 'SIE,#C');
    assert.equal(textOf(0xf703), 'HOP #0003');
  });

  it('writes as data what no instruction assembles to', () => {
    assert.equal(textOf(0x0005), 'DFC #0005');
    assert.equal(textOf(0xed21, 0), 'DFC #ED21');
    assert.equal(textOf(0xed20), 'DFC #ED20');
  });

  it('round-trips all 65,536 first words', () => {
    for (let first = 0; first < 0x10000; first += 0x4000) {
      const words = Uint16Array.from({ length: 0x10000 }, (_, at) =>
        at % 4 === 0 ? first + at / 4 : 0x6600,
      );
      const lines = [' ORG 0'];
      for (let at = 0; at < words.length; at += disassembleAt(words, at).length) {
        const { operation, operands } = disassembleAt(words, at);
        lines.push(` ${operation} ${operands}`);
      }
      assert.deepEqual(assembleCleanly(lines.join('\n')).words, words);
      roundTrips(words);
    }
  });

  it('round-trips images with gaps, and a HOP that wraps', () => {
    const word = fc.oneof(fc.constant(0), fc.constant(0), fc.nat(0xffff));
    fc.assert(
      fc.property(fc.array(word, { maxLength: 60 }), (words) => roundTrips(Uint16Array.from(words))),
      { seed: 1972 },
    );
    roundTrips(new Uint16Array(0x10000).fill(0xf70f, 0xffff));
  });
});

describe('instruction descriptions', () => {
  it('draw the bit layouts of chapter III', () => {
    assert.equal(layoutOf(instructionNamed('CRMB')), '1100 0111 aaaa *xxx | A | B | C');
    assert.equal(layoutOf(instructionNamed('SIE')), '0010 0110 010l llll');
    assert.equal(layoutOf(instructionNamed('TRO')), '0000 1110 aaaa ----');
  });

  it('say when a branch is taken', () => {
    assert.equal(
      effectOf(instructionNamed('ZBSB')),
      'Clears bit n of the word at address R1 + d. Then branches to B if that word is not zero.',
    );
    assert.equal(effectOf(instructionNamed('OBRB')), 'Sets bit n of Ra to 1. Then always branches to B.');
  });

  it('leave no placeholder unfilled', () => {
    for (const instruction of INSTRUCTIONS)
      assert.doesNotMatch(effectOf(instruction), /[{}$@]| {2}| \./, instruction.mnemonic);
  });
});
