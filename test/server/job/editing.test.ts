// A deck in `modcomp lsp`. In a deck, ¦ marks the cursor.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { useEditor } from '../fortran/editor';

const DECK = 'jobs.mcjob';

describe('a job deck in the language server', () => {
  const editor = useEditor();
  const ask = (method, text) => editor.askOf({ [DECK]: text }, method);

  /** Each as "line:marked text:severity", and its message. */
  async function problemsOf(text) {
    await editor.load({ [DECK]: text });
    const lines = text.split(/\r?\n/);
    return (await editor.diagnostics(DECK)).map(({ range: { start, end }, severity, message }) => [
      `${start.line + 1}:${lines[start.line].slice(start.character, end.character)}:${severity === 1 ? 'error' : 'warning'}`,
      message,
    ]);
  }

  const CASES = {
    'an unknown command': ['$JOB\n$RUN A\ndata', '2:$RUN:error', /no command \$RUN.*\$EXECUTE/],
    'a bad unit': ['$JOB\r\n$assign\t13,A\r\n', '2:13:error', /1 to 12/],
    'a bad name': ['$JOB\n$DELETE A_B', '2:A_B:error', /not .*_/],
    'a missing operand': ['$JOB\n$ASSIGN 1', '2:$ASSIGN:error', /\$ASSIGN unit,name\[,type\]/],
    'an operand too many': ['$JOB\n$DELETE A,B', '2:B:error', /too many/],
    'a step outside a job': ['$DELETE A\n$DELETE B', '1:$DELETE:warning', /No \$JOB/],
    'data before the first card': ['\nJOB A\n$JOB', '2:JOB A:error', /begins with a control card/],
    'cards that $ASSEMBLE does not read': ['$JOB\n$ASSEMBLE A\n NOP', '3: NOP:warning', /passed over/],
    'cards after the end': ['$JOB\n$$\n\n$NONSENSE', '4:$NONSENSE:warning', /not read/],
    'a long card, by its columns': [`$JOB\n$*\t${'x'.repeat(72)}yz`, '2:yz:error', /80 columns/],
    'a character that no card has': ['$JOB\n$* é', '2:é:error', /no card code/],
    "an error in a card's second module": ['$JOB\n$ASSEMBLE\nA NOP\n END\n BRU A\n END', '5:A:error', /A/],
    'a macro': ['$JOB\n$ASSEMBLE\nM MACRO\n ENDM', '3:MACRO:error', /resident assembler has no MACRO/],
  };
  for (const [name, [text, place, message]] of Object.entries(CASES)) {
    it(`marks ${name}`, async () => {
      const problems = await problemsOf(text);
      assert.deepEqual(
        problems.map(([where]) => where),
        [place],
      );
      assert.match(problems[0][1], message);
    });
  }

  it('finds nothing wrong with the example', async () => {
    assert.deepEqual(await problemsOf(fs.readFileSync('examples/batch/jobs.mcjob', 'utf8')), []);
  });

  it("moves an unchanged module's errors with it", async () => {
    await problemsOf('$JOB\n$ASSEMBLE\n BRU A');
    await editor.change(DECK, '$JOB\n$* new\n$ASSEMBLE\n BRU A');
    assert.equal(
      (await editor.diagnostics(DECK, ([first]) => first.range.start.line !== 2))[0].range.start.line,
      3,
    );
  });

  it('explains verbs, operands and instructions, but not data', async () => {
    const hover = async (text) => (await ask('hover', text))?.contents.value;
    assert.match(await hover('$J¦OB A'), /\$JOB \[name\[,seconds\[,pages\]\]\]/);
    assert.match(await hover('$JOB A,1,2¦0'), /page limit/);
    assert.match(await hover('$ASSIGN 1,TA¦PE2'), /Unit 2 of the tape controller/);
    assert.match(await hover('$ASSEMBLE\n L¦DI,R1 1'), /Load/);
    assert.equal(await hover('$EXECUTE\n L¦DI,R1 1'), undefined);
  });

  it('completes verbs, files, devices and types', async () => {
    const labels = async (text) => (await ask('completion', text)).map(({ label }) => label);
    const { textEdit } = (await ask('completion', '$JOB\n$EX¦ A')).find(({ label }) => label === '$EXECUTE');
    assert.equal(editor.edited(DECK, [textEdit]), '$JOB\n$EXECUTE A');
    assert.deepEqual((await labels('$SAVE MINE\n$EXECUTE ¦')).slice(0, 2), ['MINE', 'TAPE']);
    assert.deepEqual(await labels('$ASSIGN 1,A,¦'), ['TEXT', 'OBJECT', 'PROGRAM', 'DATA', 'DIRECT']);
    assert.deepEqual(await labels('$EXECUTE A com¦ment'), []);
    assert.deepEqual(await labels('$EXECUTE A\n1,¦'), []);
  });

  it('outlines and folds jobs and their steps', async () => {
    const text = '$JOB A\n$ASSEMBLE\n NOP\n$EXECUTE\n$JOB B\n$* none\n$$';
    const outline = await ask('documentSymbol', text);
    assert.deepEqual(
      outline.map(({ name, children }) => [name, ...children.map((child) => child.name)]),
      [['$JOB A', '$ASSEMBLE', '$EXECUTE'], ['$JOB B']],
    );
    assert.deepEqual(
      (await ask('foldingRange', text)).map(({ startLine, endLine }) => `${startLine}-${endLine}`),
      ['0-3', '1-2', '4-5'],
    );
  });
});
