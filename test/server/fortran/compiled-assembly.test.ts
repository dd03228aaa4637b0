import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp } from '../../support/command';
import { cards, MAIN, useEditor } from './editor';

describe('the assembly of a FORTRAN document', () => {
  const editor = useEditor();
  const assemblyOf = (files) => editor.askOf(files, 'modcomp/compiledAssembly');
  const operationsOf = ({ text, statements }, line) =>
    statements
      .find((each) => each.line === line)
      .assemblyLines.map((at) => /^\S*\s+(\w+)/.exec(text.split('\n')[at])[1]);

  it('is what the command compiles, under the options of the project', async () => {
    const source = cards('COMMON K', 'DO 10 I=1,5', '10 K=K+I*3', 'END');
    const texts = [];
    for (const optimize of [true, false]) {
      const { text } = await assemblyOf({
        [MAIN]: source,
        'modcomp.json': JSON.stringify({ fortran: { optimize } }),
      });
      modcomp(['compile', editor.pathOf(MAIN), '-o', editor.pathOf('out.mcasm')]);
      assert.equal(text, fs.readFileSync(editor.pathOf('out.mcasm'), 'utf8'));
      texts.push(text);
    }
    assert.notEqual(texts[0], texts[1]);
  });

  it('gives each statement its lines, words and time, without the data after it', async () => {
    const answer = await assemblyOf(
      cards(
        'SUBROUTINE S',
        'COMMON K,L',
        'DIMENSION A(100)',
        'K=',
        'C note',
        '     1 L',
        'CALL ABSENT(A)',
        'END',
      ),
    );
    assert.deepEqual(operationsOf(answer, 3), ['LDM', 'STM']);
    const { lastLine, words, nanoseconds } = answer.statements.find(({ line }) => line === 3);
    // The manual gives LDM and STM two words and 2.4 microseconds each.
    assert.deepEqual({ lastLine, words, nanoseconds }, { lastLine: 5, words: 4, nanoseconds: 4800 });
    assert.ok(answer.statements.every((each) => each.words < 20));
  });

  it('has only the statements of the document that was asked about', async () => {
    const files = {
      [MAIN]: cards('COMMON K,L', "INCLUDE 'part.inc'", 'L=2', 'END'),
      'part.inc': cards('C', 'C', 'C', 'C', '¦K=L'),
    };
    const { statements } = await assemblyOf(files);
    assert.deepEqual(
      statements.map(({ line }) => line),
      [4],
    );
  });

  it('names the first error instead, and follows unsaved edits', async () => {
    assert.match(
      (await assemblyOf(cards('K=1', 'GO TO 5', 'END'))).error,
      /^main.mcfor, line 2: No statement/,
    );
    await editor.change(MAIN, cards('5 K=1', 'GO TO 5', 'END'));
    assert.match((await editor.ask('modcomp/compiledAssembly')).text, /GO TO 5/);
  });
});
