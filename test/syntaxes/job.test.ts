import assert from 'node:assert/strict';
import { loadGrammar } from '../support/grammars';

describe('the grammar of a job deck', () => {
  let grammar;
  before(async () => (grammar = await loadGrammar('source.modcomp-job')));

  /** Each row is a card, and its tokens with the last part of their scope. */
  function check(rows) {
    let state = null;
    const shown = rows.map(([line]) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      const parts = tokens
        .filter(({ scopes }) => scopes.length > 1 && !scopes.at(-1).startsWith('meta'))
        .map(({ startIndex, endIndex, scopes }) => [
          scopes.at(-1).split('.').at(-2),
          line.slice(startIndex, endIndex).trim(),
        ])
        .filter(([, text]) => text !== '');
      return [line, parts.map((part) => part.join(':')).join(' ')];
    });
    assert.deepEqual(shown, rows);
  }

  it('colours control cards, and leaves data plain', () => {
    check([
      ['$job A, 20 my job', 'control:$job name:A numeric:20 line:my job'],
      ['$ASSIGN 7,TAPE1', 'control:$ASSIGN numeric:7 device:TAPE1'],
      ['$ASSIGN 7,TAPES,TEXT', 'control:$ASSIGN numeric:7 name:TAPES type:TEXT'],
      ['$EXECUTE'.padEnd(72) + 'JOB00010', 'control:$EXECUTE line:JOB00010'],
      [' LDI,R1 $JOB', ''],
      ['$* a note', 'line:$* a note'],
      ['$JOBS A', 'illegal:$JOBS name:A'],
      ['$$', 'control:$$'],
    ]);
  });

  it('gives the cards after a translator to its language, as far as the next control card', () => {
    check([
      ['$ASSEMBLE', 'control:$ASSEMBLE'],
      ['START NOP idle', 'label:START mnemonic:NOP line:idle'],
      ['$FORTRAN', 'control:$FORTRAN'],
      ['C A NOTE', 'line:C A NOTE'],
      ["      CALL A('OPEN", "control:CALL function:A quoted:' quoted:OPEN"],
      ['$EXECUTE', 'control:$EXECUTE'],
      ['      CALL A', ''],
    ]);
  });
});
