// The features that rewrite cards. Where lines are added, only a run can show that the meaning is kept.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp } from '../../support/command';
import { FULL_CAPABILITIES, range } from '../../support/language-client';
import { cards, MAIN, useEditor } from './editor';

const numbered = (source) =>
  source.replace(
    /^.+$/gm,
    (line, at) => line.padEnd(72 + Number(line.includes('¦'))) + `SEQ${`${at}`.padStart(5, '0')}`,
  );
const WHETSTONE = fs.readFileSync('test/benchmarks/fortran/whetstone.for', 'utf8');

describe('renaming in FORTRAN', () => {
  const editor = useEditor();
  const renamed = async (source, newName) =>
    editor.applied(await editor.askOf(source, 'rename', { newName }))[MAIN];
  const outputOf = (text) => {
    fs.writeFileSync(editor.pathOf('run.for'), text.replace('¦', ''));
    const { status, stdout, stderr } = modcomp(['run', editor.pathOf('run.for')]);
    assert.deepEqual([status, stderr], [0, '']);
    return stdout;
  };

  it('takes in a name with blanks, on two cards or in INLINE, and leaves text alone', async () => {
    const source = (first, second, third) =>
      cards(`${first}=1`, `PRINT *,3HSUM,${second}`, 'C SUM', `     1${third},'SUM'`, 'END');
    assert.equal(await renamed(source('¦S U M', 'S', 'UM'), 'Total'), source('Total', 'Total', ''));
    const inline = (name) =>
      cards(`${name}=1`, 'INLINE', `        LDM,R2 ${name.replace('¦', '')}+0 ; K`, 'FINI', 'END');
    assert.equal(await renamed(inline('¦K'), 'KOUNT'), inline('KOUNT'));
  });

  it('keeps sequence numbers in their columns, and continues a card that grows too long', async () => {
    const source = numbered(cards('¦K=1', `PRINT *,${'K+'.repeat(27)}K`, 'END'));
    const result = await renamed(source, 'KOUNT');
    const fields = (text) =>
      text
        .replace('¦', '')
        .split('\n')
        .map((line) => line.slice(72))
        .filter(Boolean);
    assert.deepEqual(fields(result), fields(source));
    assert.match(outputOf(result), /^ +28\s*$/);
  });

  it('keeps text that runs on to the next card in its columns, whichever way the name goes', async () => {
    const source = cards(
      '¦KOUNT=7',
      "PRINT *,KOUNT,KOUNT,'A  B".padEnd(60),
      "     1C',KOUNT ! the end",
      'END',
    );
    await editor.load(source);
    const expected = outputOf(source);
    for (const name of ['K', 'K'.repeat(30), 'K'.repeat(60)]) {
      const result = await renamed(source, name);
      assert.equal(outputOf(result), expected);
      assert.ok(
        result.includes('! the end') && result.split('\n').every(({ length }) => length <= 72),
        result,
      );
    }
  });

  it('declares the type that a new first letter would lose, in each unit', async () => {
    assert.equal(
      await renamed(
        cards('PRINT *,¦F(1)', 'END', 'FUNCTION F(I)', 'F=I', 'END').replaceAll('\n', '\r\n'),
        'LEVEL',
      ),
      cards(
        'REAL LEVEL',
        'PRINT *,LEVEL(1)',
        'END',
        'FUNCTION LEVEL(I)',
        'REAL LEVEL',
        'LEVEL=I',
        'END',
      ).replaceAll('\n', '\r\n'),
    );
  });

  it('renames a variable in COMMON wherever it has the same name and place', async () => {
    const source = (name) =>
      cards(
        `COMMON ${name},B`,
        'END',
        'SUBROUTINE S',
        `COMMON ${name.replace('¦', '')}`,
        'END',
        'SUBROUTINE T',
        'COMMON B,A',
        'END',
      );
    assert.equal(await renamed(source('¦A'), 'Z'), source('Z'));
  });

  it('renames a statement number within its field', async () => {
    assert.equal(
      await renamed('5     GO TO ¦5\n    6 GO TO 6\n      END\n', '123'),
      '123   GO TO 123\n    6 GO TO 6\n      END\n',
    );
    assert.equal(await renamed('5\tGO TO ¦5\n\tEND\n', '123'), '123\tGO TO 123\n\tEND\n');
  });

  for (const [why, lines, newName, reason] of [
    ['a name in use', ['¦A=1', 'B=A', 'END'], 'b', /B is in use already, on line 2/],
    ['a number in use', ['5 GO TO ¦5', '6 STOP', 'END'], '6', /6 is in use already/],
    ['a routine of the shipped software', ['CALL ¦NEWLINE', 'END'], 'N', /belongs to the shipped software/],
    ['what is no name', ['¦A=1', 'END'], '1A', /A name is a letter/],
    ["the library's routine", ['A=¦SIN(1.)', 'END'], 'B', /belongs to the library/],
    [
      'a name that would hide the library elsewhere',
      ['A=SIN(1.)', 'END', 'FUNCTION ¦F(X)', 'F=X', 'END'],
      'SIN',
      /change the meaning of line 1/,
    ],
    ['a name that would read as a keyword', ['REAL ¦A(N)', 'END'], 'FUNCTIONA', /change the meaning/],
    ['a use that an error may hide', ['¦A=1', 'B=)+A', 'END'], 'C', /Mend the error on line 2/],
    [
      'a register, where INLINE uses the name',
      ['¦A=1', 'INLINE', '        LDM,R2 A', 'FINI', 'END'],
      'R3',
      /change the meaning/,
    ],
    [
      'assembly past column 72',
      ['¦A=1', 'INLINE', `        LDM,R2 A ${'x'.repeat(52)}`, 'FINI', 'END'],
      'ABCDEF',
      /past column 72/,
    ],
  ] as const)
    it(`refuses ${why}`, () => assert.rejects(renamed(cards(...lines), newName), reason));
});

describe('formatting FORTRAN', () => {
  const editor = useEditor();
  const options = { tabSize: 8, insertSpaces: true };
  const formatted = async (source) =>
    editor.edited(MAIN, await editor.askOf(source, 'formatting', { options }));

  it('aligns numbers and indents loops, and keeps sequence numbers and comments', async () => {
    const before =
      cards('         DO 10 I=1,2', 'DO 5 J=1,2', 'C note', '1 CONTINUE').replace('    1 ', '1     ') +
      cards(' 5    K=I+ ! sum', '     1  J', '10 CONTINUE', '        END');
    const after = cards(
      'DO 10 I=1,2',
      '        DO 5 J=1,2',
      'C note',
      '    1     CONTINUE',
      '    5     K=I+ ! sum',
      '     1      J',
      '10 CONTINUE',
      'END',
    );
    assert.equal(await formatted(before), after);
    assert.equal(await formatted(numbered(before)).then((text) => text.replace(/ *SEQ\d+/g, '')), after);
    const edits = await editor.askOf(before, 'rangeFormatting', { options, range: range(1, 0, 3) });
    assert.deepEqual(
      edits.map((edit) => edit.range.start.line),
      [1],
    );
  });

  it('changes no word of the program, and nothing at a second go', async () => {
    const awkward = cards(
      'DO 10 I=1,2',
      `PRINT *,${'1+'.repeat(28)}1`,
      "PRINT *,'A",
      "     1  B'",
      `PRINT 5,${' '.repeat(52)}4HAB`,
      `    5  FORMAT (A4,${' '.repeat(51)}'A'`,
      "     1 'B')",
      '\f10\tCONTINUE',
      'END',
    );
    for (const source of [
      awkward,
      numbered(awkward.replace('\f10\t', '   10 ')),
      WHETSTONE.replace(/^(.{6}) +/gm, '$1'),
    ]) {
      const result = await formatted(source);
      assert.notEqual(result, source);
      assert.deepEqual(editor.wordsOf(result), editor.wordsOf(source));
      assert.equal(await formatted(result), result);
    }
  });
});

describe('Renumber Statements', () => {
  const { textDocument } = FULL_CAPABILITIES;
  const editor = useEditor({
    textDocument: { ...textDocument, codeAction: { ...textDocument.codeAction, disabledSupport: true } },
  });
  const actionFor = async (files, selection = range(0, 0, 0)) =>
    (
      await editor.askOf(files, 'codeAction', {
        range: selection,
        context: { diagnostics: [], only: ['source.renumberStatements'] },
      })
    )[0];
  const renumbered = async (files, selection?) =>
    editor.applied((await actionFor(files, selection)).edit)[MAIN];

  it('reaches every kind of use, and no other number', async () => {
    const source = (a, b, c) =>
      cards(
        `${a} ASSIGN ${b} TO K`,
        `DO ${b} I=7,3`,
        `READ (7,${c},END=${a},ERR=${b}) J`,
        `IF (J-3) ${a},${b},${a}`,
        `CALL S(3,&${a})`,
        `GO TO (${a},${b}),J`,
        'INLINE',
        `        BRU $${a}`,
        'FINI',
        `${b} GO TO K,(${b})`,
        `${c} FORMAT (I7,1H3)`,
        'END',
      );
    assert.equal(await renumbered(source(7, 3, 99999)), source(10, 20, 30));
  });

  it('keeps to the selected units, and to the numbers that no included file has', async () => {
    const source = (number) =>
      cards('1 GO TO 1', 'END', 'SUBROUTINE S', `${number} PRINT 10`, "INCLUDE 'f.inc'", 'END');
    assert.equal(
      await renumbered({ [MAIN]: source(1), 'f.inc': cards('10 FORMAT (1X)') }, range(3, 0, 2)),
      source(20),
    );
  });

  it('changes no word of a real program', async () => {
    // A new first number moves all the others.
    const source = WHETSTONE.replace(/^ {6}(?=\w+ *=)/m, '    1 ');
    const result = await renumbered(source);
    assert.notEqual(result, source);
    assert.deepEqual(editor.wordsOf(result), editor.wordsOf(source));
  });

  it('says why it cannot be done', async () => {
    assert.match(
      (await actionFor(cards('1 GO TO 1', 'GO TO (1', 'END'))).disabled.reason,
      /Mend the error on line 2/,
    );
  });
});
