// The shipped software in the language server.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { shippedNames } from '../../host/shipped-names';
import { modcomp, useScratch } from '../support/command';
import { range, useLanguageServer } from '../support/language-client';

const LIBRARY = ' INCLUDE "library.mcasm"\n';
const routines = [...shippedNames().values()]
  .filter(({ kind }) => kind === 'routine')
  .map(({ name }) => name);

describe('shipped names', () => {
  const { ask, open } = useLanguageServer();
  const scratch = useScratch();
  const hover = async (marked) => (await ask('hover', marked)).contents.value;
  const items = async (marked) => (await ask('completion', marked)).items;
  const item = async (marked, label) => {
    const found = (await items(marked)).filter((each) => each.label === label);
    assert.ok(found.length <= 1, `${label} is offered twice`);
    return found[0];
  };
  const edited = (marked, edits) =>
    TextDocument.applyEdits(TextDocument.create('', '', 0, marked.replace('¦', '')), edits);

  it('are all in library.mcasm and on the page, each with a comment', () => {
    const declared = fs
      .readFileSync('software/library.mcasm', 'utf8')
      .match(/(?<=EXT +)\S+/g)
      .join()
      .split(',');
    assert.deepEqual(declared.sort(), [...routines].sort());
    const page = fs.readFileSync('docs/software.md', 'utf8');
    assert.deepEqual(
      routines.filter((name) => !page.includes(`\`${name}\``)),
      [],
    );
    assert.deepEqual(
      routines.filter((name) => !shippedNames().get(name).definition.startsWith('* ')),
      [],
    );
  });

  it('explain themselves, linked or only declared', async () => {
    assert.match(
      await hover(`${LIBRARY} CALL SQ¦RT`),
      /square root of the single.*ERR\\\$DOMAIN.*stack in R1.*Address #01/s,
    );
    assert.match(await hover(' EXT dp¦ow'), /\*\*DPOW\*\*.*to the power of/s);
    assert.match(await hover(`${LIBRARY} PR¦INT "A"`), /Print TEXT.*Expands to/s);
    assert.match(await hover(' INCLUDE "definitions.mcasm"\n SIE,LV$CL¦OCK'), /Real-time clock level/);
    assert.match((await ask('definition', ' EXT TA¦NH')).uri, /software\/library\/math\/tanh\.mcasm$/);
  });

  it("give way to the program's own", async () => {
    const own = `${LIBRARY}* Mine.\nSQRT BRX,R15\n CALL SQ`;
    assert.match(await hover(`${own}¦RT`), /^```modcomp\n\* Mine/);
    assert.equal((await item(`${own}¦`, 'SQRT')).documentation, undefined);
  });

  it('are completed with their explanations', async () => {
    for (const marked of [' EXT ¦', `${LIBRARY} CALL ¦`, `${LIBRARY} CALL SQRT\n BLM,R15 sq¦`]) {
      const { documentation, additionalTextEdits } = await item(marked, 'SQRT');
      assert.match(documentation.value, /square root/);
      assert.equal(additionalTextEdits, undefined);
    }
    assert.match((await item(`${LIBRARY} STA¦`, 'STACK')).documentation.value, /as the stack/);
    assert.equal(await item(`${LIBRARY} CALL SQRT\n EXT ¦`, 'M$RESULT'), undefined);
    assert.ok(await item(' INCLUDE "¦"', 'library.mcasm'));
    assert.ok(await item(' INCLUDE "executive/¦"', 'executive.mcasm'));
  });

  it('are declared by completing them', async () => {
    const completed = async (marked, label) => {
      const { textEdit, additionalTextEdits } = await item(marked, label);
      return edited(marked, [...additionalTextEdits, textEdit]);
    };
    assert.equal(
      await completed('* A.\n PGM A\n BLM,15 puti¦', 'PUTINT'),
      '* A.\n PGM A\n        EXT     PUTINT\n BLM,15 PUTINT',
    );
    assert.equal(
      await completed('* A.\n\n SIE,lv¦', 'LV$CLOCK'),
      '* A.\n        INCLUDE "definitions.mcasm"\n\n SIE,LV$CLOCK',
    );
    assert.equal(
      await completed('* Go.\nGO pri¦', 'PRINT'),
      '        INCLUDE "library.mcasm"\n* Go.\nGO PRINT',
    );
    assert.equal(await item(' BLM,15 ¦', 'PUTINT'), undefined);
    assert.equal(await item(' LDI,lv¦', 'LV$CLOCK'), undefined);
  });

  /** The text after the first quick fix of the line that holds the cursor. */
  async function fixed(marked) {
    const line = marked.split('¦')[0].split('\n').length - 1;
    const [fix] = await ask('codeAction', marked, { range: range(line, 0, 0), context: { diagnostics: [] } });
    return edited(marked, Object.values(fix.edit.changes)[0]);
  }

  it('are declared by a quick fix, which adds no stack that is there or is not needed', async () => {
    for (const [marked, declaration] of [
      [' LDI,R1 TOP\n BLM,15 sqrt¦\n HLT\n RES 99\nTOP', 'EXT     SQRT'],
      [' STACK¦\n CALL PUTS', 'INCLUDE "library.mcasm"'],
      [' INCLUDE "calling.mcasm"\n STACK\n CALL PUTS¦', 'EXT     PUTS'],
      [' CALL MINE¦\n HLT\nMINE BRX,R15', 'INCLUDE "library.mcasm"'],
      [' SIE,LV$CLOCK¦', 'INCLUDE "definitions.mcasm"'],
    ])
      assert.equal(await fixed(marked), `        ${declaration}\n${marked.replace('¦', '')}`);
  });

  for (const marked of [
    ' LDI,R2 42\n CALL PUTINT¦\n HLT',
    'LDI,R2 42\nCALL PUTINT¦\nHLT',
    '* A.\n PGM A\nN DFC 42\nSHOW BRX,R8\nSTART LDM,R2 N\n BLM,R8 SHOW\n call putint¦\n HLT\n END START',
    ' INCLUDE "calling.mcasm"\nGO: LDI,R2 42 a note\n CALL PUTINT¦\n HLT',
    ' LDI,R2 42\n BLM,R15 PUTINT¦\n HLT',
    ' PRINT "4"¦\n LDI,R2 2\n CALL PUTINT\n HLT',
    'PRINT "42"¦\nHLT',
  ]) {
    it(`work after one fix: ${JSON.stringify(marked)}`, async () => {
      const text = await fixed(marked);
      const file = scratch('fixed.mcasm', text);
      assert.equal(text.match(/STACK/g)?.length, 1, text);
      assert.equal(modcomp(['asm', file, '--warnings', '-o', `${file}.bin`]).stderr, '', text);
      const { stdout, stderr, status } = modcomp(['run', file]);
      assert.deepEqual([stdout, stderr, status], ['42', '', 0]);
    });
  }

  it('are named in the error of a build that lacks them', () => {
    const { stderr } = modcomp(['run', scratch('a.mcasm', ' BLM,15 SQRT\n LDI,2 PRINT\n SIE,LV$CLOCK')]);
    assert.match(stderr, /:1:9: error: .*write EXT SQRT above/);
    assert.match(stderr, /:2:8: error: PRINT is not defined/);
    assert.match(stderr, /:3:6: error: .*write INCLUDE "definitions.mcasm" above/);
  });

  it('are safe from a rename', async () => {
    for (const marked of [`${LIBRARY} CALL SQ¦RT`, `${LIBRARY} STA¦CK`, `${LIBRARY} LDI,2 ERR$RA¦NGE`])
      await assert.rejects(ask('rename', marked, { newName: 'OTHER' }), /belongs to the shipped software/);
    await open(`${LIBRARY} CALL SQRT`);
    const { changes } = await ask('rename', `${LIBRARY}SQRT CALL SQ¦RT`, { newName: 'OTHER' });
    assert.deepEqual(
      Object.entries(changes).map(([uri, edits]) => [uri.split(':')[0], edits.length]),
      [['untitled', 2]],
    );
  });
});
