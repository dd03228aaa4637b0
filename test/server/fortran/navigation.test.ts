import assert from 'node:assert/strict';
import { cards, listing, MAIN, useEditor } from './editor';

const MIXED = {
  [MAIN]: cards('PROGRAM P', 'COMMON /POOL/ K', 'CALL BEEP', 'CALL BACK', 'END'),
  'back.for': cards('SUBROUTINE BACK', 'COMMON /POOL/ L', 'L=1', 'END'),
  'beep.mcasm': ' INT BEEP\n EXT BACK\nBEEP BLM,R15 BACK\n BRX,R15\n COMMON POOL\nWORD RES 1\n ENDC\n',
  'modcomp.json': listing(MAIN, 'back.for', 'beep.mcasm'),
};
/** With the cursor at the start of some text. */
const mixedAt = (name, text) => ({ ...MIXED, [name]: MIXED[name].replace(text, `¦${text}`) });

describe('FORTRAN navigation', () => {
  const editor = useEditor();
  const definitionIn = async (files) =>
    [(await editor.askOf(files, 'definition')) ?? []].flat().map(editor.shown);
  const referencesIn = async (files, includeDeclaration = true) =>
    (await editor.askOf(files, 'references', { context: { includeDeclaration } })).map(editor.shown).sort();

  it('keeps names and statement numbers within their unit', async () => {
    const source = cards('5 K=1', 'END', 'SUBROUTINE S', 'PRINT *,K', '5 K=2', 'GO TO 5', 'END');
    assert.deepEqual(await definitionIn(source.replace('TO 5', 'TO ¦5')), ['main.mcfor:5:5']);
    assert.deepEqual(await definitionIn(source.replace('*,K', '*,¦K')), ['main.mcfor:5:K']);
    assert.deepEqual(await referencesIn(source.replace('K=2', '¦K=2')), ['main.mcfor:4:K', 'main.mcfor:5:K']);
    assert.deepEqual(await referencesIn(source.replace('TO 5', 'TO ¦5'), false), ['main.mcfor:6:5']);
  });

  it('marks reads and writes, and passes over text and the dummies of a statement function', async () => {
    const marks = await editor.askOf(
      cards('F(X)=X', '¦X=1', "PRINT *,1HX,'X',F(X)", 'END'),
      'documentHighlight',
    );
    assert.deepEqual(
      marks.map(({ range, kind }) => [range.start.line, range.start.character, kind]),
      [
        [1, 6, 3],
        [2, 24, 2],
      ],
    );
  });

  it('follows a word of COMMON under its other names', async () => {
    const source = cards('COMMON I,¦J', 'END', 'SUBROUTINE S', 'COMMON J,M', 'M=J', 'END');
    assert.deepEqual(await referencesIn(source), ['main.mcfor:1:J', 'main.mcfor:4:M', 'main.mcfor:5:M']);
  });

  it('joins the units that include one declaration, and the programs that share a module', async () => {
    const unit = (name, use) => cards(`SUBROUTINE ${name}`, "INCLUDE 'k.inc'", use, 'END');
    assert.deepEqual(
      await referencesIn({ [MAIN]: unit('S', '¦K=1'), 't.for': unit('T', 'K=2'), 'k.inc': cards('REAL K') }),
      ['k.inc:1:K', 'main.mcfor:3:K', 't.for:3:K'],
    );
    const programs = JSON.stringify({
      programs: [{ modules: [MAIN, 's.for'] }, { modules: ['two.for', 's.for'] }],
    });
    const caller = cards('CALL S', 'END');
    assert.deepEqual(
      await referencesIn({
        [MAIN]: cards('CALL ¦S', 'END'),
        'two.for': caller,
        'apart.for': caller,
        's.for': cards('SUBROUTINE S', 'END'),
        'modcomp.json': programs,
      }),
      ['main.mcfor:1:S', 's.for:1:S', 'two.for:1:S'],
    );
  });

  it('finds a routine in a file beside this one, or in the library', async () => {
    assert.deepEqual(
      await definitionIn({ [MAIN]: cards('CALL ¦S', 'END'), 's.f': cards('SUBROUTINE S', 'END') }),
      ['s.f:1:S'],
    );
    assert.match(
      (await editor.askOf(cards('CALL ¦CLOCK(T)', 'END'), 'definition')).uri,
      /software\/fortran\/.*\.mcasm$/,
    );
  });

  it('reaches the tests that include a program, which stays a program by itself', async () => {
    const files = {
      [MAIN]: cards('CALL ¦S', 'END', 'SUBROUTINE S', 'END'),
      'main.test.mcfor': cards("INCLUDE 'main.mcfor'", 'SUBROUTINE TEST S', 'CALL S', 'CALL FAIL', 'END'),
    };
    assert.deepEqual(await referencesIn(files, false), ['main.mcfor:1:S', 'main.test.mcfor:3:S']);
    assert.equal(await editor.ask('modcomp/programOf'), editor.pathOf(MAIN));
    assert.doesNotMatch((await editor.ask('modcomp/compiledAssembly')).text, /FAIL/);
    const { contents } = await editor.ask('hover', {
      textDocument: { uri: editor.uriOf('main.test.mcfor') },
      position: { line: 3, character: 12 },
    });
    assert.match(contents.value, /Fails the test/);
  });

  it('goes into assembly and back', async () => {
    assert.deepEqual(await definitionIn(mixedAt(MAIN, 'BEEP')), ['beep.mcasm:3:BEEP']);
    assert.deepEqual(await definitionIn(mixedAt('beep.mcasm', 'BACK')), ['back.for:1:BACK']);
    for (const from of [MAIN, 'beep.mcasm']) {
      assert.deepEqual(await referencesIn(mixedAt(from, 'BACK')), [
        'back.for:1:BACK',
        'beep.mcasm:2:BACK',
        'beep.mcasm:3:BACK',
        'main.mcfor:4:BACK',
      ]);
      assert.deepEqual(await referencesIn(mixedAt(from, 'POOL')), [
        'back.for:2:POOL',
        'beep.mcasm:5:POOL',
        'main.mcfor:2:POOL',
      ]);
    }
  });

  it('renames a routine or a block in both languages, from either', async () => {
    for (const from of [MAIN, 'beep.mcasm'])
      for (const name of ['BEEP', 'BACK', 'POOL']) {
        const expected = Object.entries(MIXED).map(([file, text]) => [
          file,
          text.replaceAll(name, 'RENAMED'),
        ]);
        assert.deepEqual(
          editor.applied(await editor.askOf(mixedAt(from, name), 'rename', { newName: 'RENAMED' })),
          Object.fromEntries(expected),
        );
      }
    await assert.rejects(editor.askOf(mixedAt(MAIN, 'BEEP'), 'rename', { newName: 'WORD' }), /beep.mcasm/);
    await assert.rejects(
      editor.askOf(mixedAt('beep.mcasm', 'BEEP'), 'rename', { newName: 'K' }),
      /K is in use already/,
    );
  });

  it('has one call hierarchy for both languages', async () => {
    const callsOf = async (direction, item) =>
      (await editor.ask(`callHierarchy/${direction}Calls`, { item, textDocument: undefined })).map(
        ({ from, to, fromRanges }) => ({
          item: from ?? to,
          text: `${(from ?? to).name} in ${editor.nameOf((from ?? to).uri)} at ${fromRanges.map(({ start }) => start.line + 1)}`,
        }),
      );
    const texts = (calls) => calls.map(({ text }) => text);
    const [back] = await editor.askOf(mixedAt(MAIN, 'BACK'), 'prepareCallHierarchy');
    const callers = await callsOf('incoming', back);
    assert.deepEqual(texts(callers), ['P in main.mcfor at 4', 'BEEP in beep.mcasm at 3']);
    const [main, beep] = callers.map(({ item }) => item);
    assert.deepEqual(texts(await callsOf('outgoing', main)), [
      'BEEP in beep.mcasm at 3',
      'BACK in back.for at 4',
    ]);
    assert.deepEqual(texts(await callsOf('incoming', beep)), ['P in main.mcfor at 3']);
    assert.deepEqual(texts(await callsOf('outgoing', beep)), ['BACK in back.for at 3']);
  });
});
