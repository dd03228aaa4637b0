import assert from 'node:assert/strict';
import { instructionNamed, INSTRUCTIONS } from '../../../core';
import { effectOf } from '../../../core/isa/describe';

/** The manual's name for an instruction ends with its branch condition. */
const CONDITIONS = [
  [/to register and branch if nonzero|(from|in|and) register and branch if nonzero/, /B if Ra is not zero\./],
  [/memory.* and branch if nonzero/, /B if that word is not zero\./],
  [/and branch unconditionally/, /Then always branches to B\./],
  [/branch if one$/, /^Branches to B if bit n of .* is 1\.$/],
  [/if any ones compare/, /^Branches to B if any bit is 1 in both Ra and /],
  [/^Compare memory/, /B if they are equal, and to C if Ra is less than the word/],
  [/^Compare bit/, /B if they are equal, and to C if the value of bit n is less than the word/],
];

describe('the effect of an instruction', () => {
  it('has the branch condition of its name, and none if it has no branch address', () => {
    for (const instruction of INSTRUCTIONS) {
      const [, expected] = CONDITIONS.find(([name]) => name.test(instruction.name)) ?? [];
      assert.equal(expected !== undefined, instruction.branches > 0, instruction.mnemonic);
      if (expected) assert.match(effectOf(instruction), expected);
      else assert.doesNotMatch(effectOf(instruction), /to B\b/);
    }
  });

  it('is told in terms of bits and values', () => {
    const effect = (mnemonic) => effectOf(instructionNamed(mnemonic));
    assert.equal(effect('TBRB'), 'Branches to B if bit n of Ra is 1.');
    assert.equal(effect('TRR'), 'Copies Rb to Ra.');
    assert.equal(effect('LBR'), 'Sets bit n of Ra to 1 and all its other bits to 0.');
    assert.match(effect('ABR'), /^Adds the value of bit n to Ra\. Bit 15 is worth 1/);
    assert.match(
      effect('FSM'),
      /^Subtracts the two-word float at address A \+ Rx from the one in Ra and Ra\+1/,
    );
    assert.match(effect('FDRD'), /^Divides the three-word float in Ra to Ra\+2 by the one in Rb to Rb\+2/);
    assert.equal(effect('ODB'), 'Sends Ra to device #10 + u as data.');
  });
});
