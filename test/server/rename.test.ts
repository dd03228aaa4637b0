import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { errorsOf } from '../../core';
import { readSource } from '../../host/files';
import { isShipped } from '../../host/software';
import { Analysis } from '../../server/assembly/analysis';
import { nameAt, occurrencesAt } from '../../server/assembly/names';
import { planRename } from '../../server/assembly/renaming';
import { evenly, fuzz } from '../robustness/fuzz';
import { useLanguageServer } from '../support/language-client';

const FOLDER = path.resolve('/imagined');
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries<string>(object).map(([name, value]) => [name, change(value, name)]));

/** A program of files that exist only here. The first is its root, and "|" ends a line. */
function programOf(files) {
  const sources = Object.entries<string>(files).map(([name, text]) => ({
    path: path.join(FOLDER, name),
    text: text.replaceAll('|', '\n'),
  }));
  const find = (file) =>
    isShipped(file) && fs.existsSync(file) ? readSource(file) : sources.find((each) => each.path === file);
  return { find, analysis: new Analysis(sources[0], find) };
}

function cursorIn(analysis, name, line, column) {
  const module = analysis.moduleWith(path.join(FOLDER, name));
  const file = module?.files.get(path.join(FOLDER, name));
  return file && { analysis, module, file, statement: file.statements[line], column };
}

/** The files after the rename, or the reason for refusing it. */
function renamed(files, { analysis, find }, name, newName) {
  const edits = planRename(name, newName, [analysis], find);
  if (typeof edits === 'string') return edits;
  return mapValues(files, (_, file) => {
    const { path: at, text } = find(path.join(FOLDER, file));
    return TextDocument.applyEdits(TextDocument.create(at, '', 0, text), edits.get(at) ?? []);
  });
}

/** In these files, ¦ stands before each place that has the name. */
function withMarks(marked) {
  const texts = typeof marked === 'string' ? { main: marked } : marked;
  const files = mapValues(texts, (text) => text.replaceAll('¦', ''));
  const places = Object.entries<string>(texts).flatMap(([file, text]) =>
    text
      .split('|')
      .flatMap((written, line) =>
        Array.from(written.matchAll(/¦/g), ({ index }, n) => [file, line, index - n] as const),
      ),
  );
  const program = programOf(files);
  const cursors = places.map((place) => cursorIn(program.analysis, ...place)).filter(Boolean);
  return { texts, files, places, program, cursors };
}

const referencesAt = (cursor) =>
  occurrencesAt(cursor, () => []).map(({ file, line, start }) => [path.basename(file), line, start]);

describe('references and rename', () => {
  const CASES = {
    "an outer macro's parameter": 'K EQU 9|O MACRO ¦K|I MACRO X| DFC ¦K+X| ENDM| ENDM| O K| I K',
    'the symbol that it hides': '¦K EQU 9|O MACRO K|I MACRO X| DFC K+X| ENDM| ENDM| O ¦K| I ¦K',
    'a parameter in a later default': 'A EQU 1|M MACRO X=A,¦A=A,B=¦A| DFC ¦A,B,X| ENDM| M',
    'a parameter, but no operation': 'I MACRO X| DFC X| ENDM|O MACRO ¦I| I ¦I| ENDM| O 4',
    'a parameter in an included file': { main: 'M MACRO ¦P| INCLUDE "a"| ENDM| M 1|P NOP', a: ' DFC ¦P' },
    'a macro, but no symbol or target': '¦X MACRO| DFC X|¦X: ENDM| AGO X|X: ANOP|X: ¦X',
    'a target in its own macro': 'M MACRO| AGO ¦T|¦T ANOP| ENDM| AGO T|T ANOP|T NOP',
    'a target that is an argument': 'M MACRO P| AGO P|¦T ANOP| ENDM| M ¦T|T DFC T',
    'a macro that an argument names': 'D MACRO N|N MACRO X| DFC X| ENDM| ENDM| D ¦ONE| ¦ONE ONE|ONE: NOP',
    "a REPT's own local label": '.L NOP| REPT 2|¦.L DFC ¦.L| ENDR| DFC .L',
    'the local label around it': '¦.L NOP| REPT 2|.L DFC .L| ENDR| REPT 1|B DFC ¦.L| ENDR| DFC ¦.L|C|.L',
    'a local label past a skipped label': '¦.L NOP| IF 0|B| ENDIF| DFC ¦.L',
    'a local label in one branch': ' IF 1|A|¦.L DFC ¦.L| ELSE|A|.L DFC .L| ENDIF',
    'a local label past a jump': '¦.L AGO T|B|T ANOP| DFC ¦.L',
    'a local label in an included file': { main: '¦.L INCLUDE "a"| DFC ¦.L', a: ' DFC ¦.L|B|.L DFC .L' },
    'a local label in a default': 'M MACRO T=¦.L|.L DFC T,.L| ENDM|A M|¦.L NOP|B|.L NOP',
    'a label on ENDM': 'M MACRO| DFC ¦.E|¦.E ENDM|.E M',
    'a file under a false IF': {
      main: '¦N EQU 1| IF 0| INCLUDE "a"| ENDIF',
      a: ' INCLUDE "b"',
      b: ' DFC ¦N',
    },
    'a file that an argument names': {
      main: '¦N EQU 1|M MACRO F| INCLUDE F| ENDM| IF 0| M "a"| ENDIF',
      a: ' DFC ¦N',
    },
    'a call of a macro that is not defined at present': '¦N EQU 1| IF 0|M MACRO X| DFC X| ENDM| M ¦N| ENDIF',
    'a call whose macro has another definition':
      '¦N EQU 1| IF 0|M MACRO X| DFC X| ENDM| ELSE|M MACRO| ENDM| ENDIF| M ¦N',
    'a call above its macro, in a loop':
      '¦N EQU 1| REPT 1| IFDEF M| M ¦N| ENDIF|M MACRO X| DFC X| ENDM| ENDR',
    'a library that is not linked at present': {
      main: ' EXT ¦F| IF 0| DFC ¦F| ENDIF',
      'modcomp.json': '{ "libraries": ["lib"] }',
      lib: ' INT ¦F|¦F NOP',
    },
  };
  for (const [title, marked] of Object.entries(CASES)) {
    it(`find ${title}`, () => {
      const { texts, files, places, program, cursors } = withMarks(marked);
      assert.deepEqual(program.analysis.program.diagnostics, []);
      assert.ok(cursors.length > 0);
      for (const cursor of cursors) {
        assert.deepEqual(referencesAt(cursor).sort(), [...places].sort());
        const name = nameAt(cursor);
        assert.deepEqual(
          renamed(files, program, name, name.key.replace(/\w+/, 'FRESH')),
          mapValues(texts, (text) => text.replace(/¦(\.?)\w+/g, '$1FRESH').replaceAll('|', '\n')),
        );
      }
    });
  }

  it('keep apart, as references, the local labels that only other conditions would join', () => {
    const { places, cursors } = withMarks('.L DFC .L| IF 1|B| ENDIF|¦.L DFC ¦.L');
    assert.deepEqual(referencesAt(cursors[0]), places);
  });

  const LIBRARY = ' INCLUDE "library.mcasm"|';
  for (const [marked, newName, reason] of [
    ['¦A EQU 1| IF 0|B EQU 2| ENDIF', 'B', /meaning of the B on line 3/],
    ['¦A EQU 1| IF 0| IFDEF B| NOP| ENDIF| ENDIF', 'B', /meaning of the B on line 3/],
    ['¦A EQU 1|M MACRO P| DFC A| ENDM', 'P', /meaning of line 3 .* P stands for something else/],
    ['A EQU 1|M MACRO ¦P| DFC A| ENDM', 'A', /meaning of the A on line 3/],
    ['¦M MACRO| ENDM| IF 0| MARK| NOP| ENDIF', 'MARK', /meaning of the MARK on line 4/],
    [' IF 0| EXPECT ¦PR == 1| NOP| ENDIF', 'X', /PR has a meaning of its own/],
    [' EXT ¦SQRT| IF 0| DFC SQRT| ENDIF', 'X', /belongs to the shipped software/],
    [`${LIBRARY} IF 1|¦SQRT NOP| ENDIF| DFC SQRT`, 'X', /whenever your definition is not assembled/],
    [`¦A EQU 1| IF 0|${' END A'.padEnd(72)}00000010| ENDIF`, 'LONGER', /sequence columns on line 3/],
  ] as const) {
    it(`refuse ${newName} in ${marked}`, () => {
      const { files, program, cursors } = withMarks(marked);
      assert.match(renamed(files, program, nameAt(cursors[0]), newName) as string, reason);
    });
  }

  describe('on random programs', () => {
    const oneOf = (words) => fc.noBias(fc.constantFrom(...words.split(' ')));
    const name = oneOf('A B P .L .K');
    const macro = oneOf('M N A');
    const condition = oneOf('SW1 SW2 !SW1 !SW2');
    const from = (parts, text) => fc.tuple(...parts).map((values) => text(...values));
    const { lines } = fc.letrec<{ lines: string; line: string }>((tie) => ({
      lines: fc.array(tie('line'), { minLength: 1, maxLength: 3 }).map((each) => each.join('|')),
      line: fc.oneof(
        { maxDepth: 3 },
        from([name], (used) => ` DFC ${used}`),
        from([name], (label) => `${label}: DFC $`),
        from([name], (label) => `${label}: DFC ${label}`),
        from([oneOf('V .V')], (variable) => `${variable} SET $| DFC ${variable}`),
        from([macro, name], (called, argument) => ` IFDEF ${called}| ${called} ${argument}| ENDIF`),
        fc.constant(' INCLUDE "part"'),
        from([condition, tie('lines')], (test, body) => ` IF ${test}|${body}| ENDIF`),
        from(
          [condition, tie('lines'), tie('lines')],
          (test, yes, no) => ` IF ${test}|${yes}| ELSE|${no}| ENDIF`,
        ),
        from(
          [condition, name, tie('lines')],
          (test, label, body) => ` IF ${test}|${body}|${label}: ELSE| ENDIF`,
        ),
        from([name, tie('lines')], (tested, body) => ` IFDEF ${tested}|${body}| ENDIF`),
        from([oneOf('2 SW1 SW2'), tie('lines')], (count, body) => ` REPT ${count}|${body}| ENDR`),
        from([condition, name, tie('lines')], (test, to, body) => ` AIF ${test},${to}|${body}|${to}: ANOP`),
        from(
          [macro, oneOf('P A P=B B=.L'), tie('lines')],
          (defined, parameter, body) => `${defined}: MACRO ${parameter}|${body}| ENDM`,
        ),
      ),
    }));
    const inputs = fc.record({
      main: lines,
      part: lines,
      choice: evenly(1000),
      newName: oneOf('A B P M L K V FRESH'),
    });
    const SETTINGS = [0, 1, 2, 3].map((bits) => `SW1 EQU ${bits & 1}|SW2 EQU ${bits >> 1}`);

    /** Lines with errors make no words, so programs that are partly wrong are compared too. */
    const meaningOf = (files) =>
      SETTINGS.map((settings) => {
        const { program } = programOf({ ...files, settings }).analysis;
        return { words: [...program.words.subarray(0x100)], isSound: errorsOf(program).length === 0 };
      });

    fuzz(
      'keep the meaning under every setting of the conditions',
      { runs: 600, outcomes: ['renamed', 'refused'] },
      inputs,
      (input) => {
        const part = input.part.replaceAll('INCLUDE "part"', 'NOP');
        const files = {
          main: ` INCLUDE "settings"|${input.main}|A: DFC 1|B: DFC 2`,
          part,
          settings: SETTINGS[0],
        };
        const program = programOf(files);
        const names = ['main', 'part'].flatMap((file) =>
          files[file].split('|').flatMap((text, line) =>
            [...text.matchAll(/\.?\b[A-Z]\b/g)].flatMap(({ index }) => {
              const cursor = cursorIn(program.analysis, file, line, index);
              return (cursor && nameAt(cursor)) ?? [];
            }),
          ),
        );
        const chosen = names[input.choice % names.length];
        const after = renamed(files, program, chosen, chosen.key.replace(/\w+/, input.newName));
        if (typeof after === 'string') return 'refused';
        assert.deepEqual(meaningOf(after), meaningOf(files));
        return 'renamed';
      },
    );
  });
});

describe('a file that is included under a false IF', () => {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-skipped-')));
  const FILES = {
    'main.mcasm': 'SIZE EQU 5\n IF 0\n INCLUDE "extra.mcasm"\n ENDIF\n HLT\n',
    'extra.mcasm': ' LDI,R2 SIZE\n',
  };
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(folder, name), text);
  const { notify, request, nextDiagnostics } = useLanguageServer(folder);
  after(() => fs.rmSync(folder, { recursive: true }));

  it('shows no errors, and is renamed with its program', async () => {
    const uri = URI.file(path.join(folder, 'extra.mcasm')).toString();
    const diagnostics = nextDiagnostics(uri);
    await notify('didOpen', {
      textDocument: { uri, languageId: 'modcomp', version: 1, text: FILES['extra.mcasm'] },
    });
    assert.deepEqual(await diagnostics, []);
    const position = { line: 0, character: 9 };
    const { changes } = await request('textDocument/rename', {
      textDocument: { uri },
      position,
      newName: 'COUNT',
    });
    assert.deepEqual(
      Object.keys(changes)
        .map((each) => path.posix.basename(each))
        .sort(),
      ['extra.mcasm', 'main.mcasm'],
    );
  });
});

describe('A name that a closed paper tape image uses', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-rename-'));
  const text = 'SIZE EQU 1\n INCLUDE "tape.mcasm"\n END\n';
  fs.writeFileSync(path.join(folder, 'main.mcasm'), text);
  fs.writeFileSync(path.join(folder, 'tape.mcasm'), `${'\0'.repeat(20)} DFC SIZE\r\n`);
  const { notify, request } = useLanguageServer(folder);
  after(() => fs.rmSync(folder, { recursive: true }));

  it('is not renamed, since the leader would shift the edit', async () => {
    const uri = URI.file(path.join(folder, 'main.mcasm')).toString();
    await notify('didOpen', { textDocument: { uri, languageId: 'modcomp', version: 1, text } });
    const rename = { textDocument: { uri }, position: { line: 0, character: 1 }, newName: 'COUNT' };
    await assert.rejects(request('textDocument/rename', rename), /tape\.mcasm, which is a paper tape image/);
  });
});
