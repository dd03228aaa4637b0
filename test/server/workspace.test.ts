// The language server across files, on a copy of examples/modules.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { eventually } from '../support/eventually';
import { range, useLanguageServer } from '../support/language-client';

describe('language server in a workspace', () => {
  const folder = path.join(fs.realpathSync(os.tmpdir()), `modcomp wörk ${process.pid}`);
  const { notify, request, ask, diagnosticsOf } = useLanguageServer(folder);
  const [MAIN, POWERS, MACROS, CONSOLE] = [
    'main.mcasm',
    'powers.mcasm',
    'lib/macros.mcasm',
    'lib/console.mcasm',
  ];
  const uriOf = (file) => URI.file(path.join(folder, file)).toString();
  const buffers = new Map();
  let version = 0;
  const textOf = (file) => buffers.get(file) ?? fs.readFileSync(path.join(folder, file), 'utf8');

  beforeEach(() => fs.cpSync('examples/modules', folder, { recursive: true }));
  afterEach(async () => {
    for (const file of buffers.keys()) await notify('didClose', { textDocument: { uri: uriOf(file) } });
    buffers.clear();
    fs.rmSync(folder, { recursive: true });
  });

  /** Opens a file if need be, and changes it without saving. */
  async function edit(file, change = (text) => text) {
    const textDocument = {
      uri: uriOf(file),
      languageId: 'modcomp',
      version: ++version,
      text: change(textOf(file)),
    };
    await (buffers.has(file)
      ? notify('didChange', { textDocument, contentChanges: [{ text: textDocument.text }] })
      : notify('didOpen', { textDocument }));
    buffers.set(file, textDocument.text);
  }

  async function at(file, marked, method, more = {}) {
    if (!buffers.has(file)) await edit(file);
    const offset = textOf(file).indexOf(marked.replace('¦', '')) + marked.indexOf('¦');
    const position = TextDocument.create('', '', 0, textOf(file)).positionAt(offset);
    return request(`textDocument/${method}`, { textDocument: { uri: uriOf(file) }, position, ...more });
  }

  const fileOf = (uri) => path.relative(folder, URI.parse(uri).fsPath);
  const lineAt = ({ uri, range: { start } }) =>
    `${fileOf(uri)}: ${textOf(fileOf(uri)).split('\n')[start.line].replace(/\s+/g, ' ').trim()}`;
  const references = async (file, marked) =>
    (await at(file, marked, 'references', { context: { includeDeclaration: true } })).map(lineAt).sort();
  const shows = (file, ...messages) =>
    eventually(() => {
      const shown = diagnosticsOf(uriOf(file)).map(({ message }) => message);
      assert.equal(shown.length, messages.length, shown.join('\n'));
      messages.forEach((message, n) => assert.match(shown[n], message));
    });

  describe('diagnostics', () => {
    it('can hide even errors, one kind at a time', async () => {
      const source = ' NOQ\n LDM,2 NOWHERE\n LDM,2 0,R8\n HOP $+16\n HLT';
      const remaining = {
        unknownName: [/R1 to R7/, /HOP reaches/],
        indexRegister: [/NOQ/, /NOWHERE/, /HOP reaches/],
        hopReach: [/NOQ/, /NOWHERE/, /R1 to R7/],
      };
      for (const [code, messages] of Object.entries(remaining)) {
        fs.writeFileSync(path.join(folder, 'modcomp.json'), JSON.stringify({ warnings: { [code]: false } }));
        await edit(MAIN, () => source);
        await shows(MAIN, ...messages);
      }
    });

    it('judge a fragment by the program that includes it, which need not be open', async () => {
      await edit(MACROS, (text) => `${text}K EQU LENGTH\nJ EQU NOWHERE\n`);
      await shows(MACROS, /NOWHERE is not defined/);
      assert.equal(lineAt(await at(MACROS, 'EQU ¦LENGTH', 'definition')), 'main.mcasm: LENGTH DFC COUNT');
      assert.equal(
        await request('modcomp/programOf', { textDocument: { uri: uriOf(MACROS) } }),
        path.join(folder, MAIN),
      );
    });

    it('follow an unsaved edit into other files, and its undoing', async () => {
      await edit(POWERS, (text) => text.replace('POWERS,COUNT', 'POWERS'));
      await shows(MAIN, /No module offers COUNT/);
      await edit(POWERS, (text) => text.replace('INT     POWERS', 'INT POWERS,COUNT'));
      await shows(MAIN);
    });

    it('follow a change on disk', async () => {
      await edit(MAIN);
      await shows(MAIN);
      fs.writeFileSync(path.join(folder, 'modcomp.json'), '{\n"programs": 5,}');
      await notify('../workspace/didChangeWatchedFiles', { changes: [] });
      await eventually(() =>
        assert.match(diagnosticsOf(uriOf(MAIN))[0].message, /modcomp.json: "programs" must be a list/),
      );
    });

    it('mark a fault in a macro on its call too', async () => {
      await edit(MACROS, (text) => text.replace('#8000', 'START/0'));
      await shows(MAIN, /In this macro call: This divides by zero/);
      assert.equal(
        lineAt(diagnosticsOf(uriOf(MACROS))[0].relatedInformation[0].location),
        'main.mcasm: START OPEN',
      );
    });

    it("know the project's machine, and obey both kinds of switch", async () => {
      const project = textOf('modcomp.json');
      await edit(CONSOLE, (text) => text.replace('PUTS    ZRR,R5', 'PUTS    ZRR,R0'));
      await edit('modcomp.json', () => project.replace('{', '{ "machine": { "multiplyDivide": false },'));
      await shows(CONSOLE, /R0 is the switches/, /DVM traps to level 4/);
      await edit('modcomp.json', (text) => text.replace('{', '{ "warnings": { "missingOption": false },'));
      await shows(CONSOLE, /R0 is the switches/);
      await notify('../workspace/didChangeConfiguration', {
        settings: { modcomp: { warnings: { resultInR0: false } } },
      });
      await shows(CONSOLE);
      await notify('../workspace/didChangeConfiguration', { settings: {} });
    });
  });

  describe('references', () => {
    it('cross modules, includes and libraries', async () => {
      assert.deepEqual(await references(MAIN, 'CALL    ¦PUTNUM'), [
        'lib/console.mcasm: INT PUTS,PUTNUM',
        'lib/console.mcasm: PUTNUM ZRR,R7',
        'lib/macros.mcasm: EXT PUTS,PUTNUM',
        'main.mcasm: CALL PUTNUM',
      ]);
    });

    it('keep local labels, parameters and private names apart', async () => {
      assert.deepEqual(await references(CONSOLE, '¦.SEND   BLM'), [
        'lib/console.mcasm: .SEND BLM,R9 PUTC',
        'lib/console.mcasm: TRRB,R3,R3 .SEND',
      ]);
      await edit(MAIN, (text) => text.replace('LENGTH  DFC', 'TEN EQU 1\nTEXT EQU 2\nLENGTH  DFC'));
      assert.deepEqual(await references(MAIN, '¦TEN EQU'), ['main.mcasm: TEN EQU 1']);
      assert.deepEqual(await references(MACROS, 'DFC     ¦TEXT'), [
        'lib/macros.mcasm: .TEXT DFC TEXT,0',
        'lib/macros.mcasm: PRINT MACRO TEXT',
      ]);
    });

    it('are highlighted after text, in any case, and in lines that are not assembled', async () => {
      const highlights = await ask(
        'documentHighlight',
        'Lo¦op DFC "LOOP",loop LOOP\n IF 0\n BRU LOOP\n ENDIF',
      );
      assert.deepEqual(highlights, [
        { range: range(0, 0, 4), kind: 3 },
        { range: range(0, 16, 20), kind: 2 },
        { range: range(2, 5, 9), kind: 2 },
      ]);
    });
  });

  describe('rename', () => {
    const rename = (file, marked, newName) => at(file, marked, 'rename', { newName });

    it('reaches every program that shares the file', async () => {
      fs.writeFileSync(path.join(folder, 'other.mcasm'), ' INCLUDE "macros.mcasm"\n OPEN\n HLT');
      const { changes } = await rename(MAIN, 'START   ¦OPEN', 'BEGIN');
      assert.deepEqual(Object.keys(changes).map(fileOf).sort(), [MACROS, MAIN, 'other.mcasm']);
    });

    it('refuses a name that is taken, captured or malformed', async () => {
      await assert.rejects(
        rename(CONSOLE, '¦TEN     DFC', 'digits'),
        /would break line \d+ of .*console.mcasm: DIGITS is already defined/,
      );
      await assert.rejects(rename(MAIN, 'CALL    ¦PUTNUM', 'LENGTH'), /would (break|change)/);
      await assert.rejects(rename(CONSOLE, '¦PUTS    ZRR', 'TEXT'), /would (break|change)/);
      await assert.rejects(rename(MAIN, '¦LENGTH  DFC', 'R3'), /is a register/);
      await assert.rejects(rename(MAIN, '¦LENGTH  DFC', 'two words'), /A name is a letter/);
      await assert.rejects(at(MAIN, '¦ZRR', 'prepareRename'), /Only a symbol/);
    });
  });

  it('finds symbols and macros in files that are not open', async () => {
    await notify('../workspace/didChangeWatchedFiles', { changes: [] });
    const found = await request('workspace/symbol', { query: 'pt' });
    assert.deepEqual(found.map(({ name }) => name).sort(), ['PRINT', 'PUTC', 'PUTNUM', 'PUTS']);
  });

  it('shows who calls a routine and whom it calls, through macros', async () => {
    const [item] = await at(CONSOLE, '¦PUTS    ZRR', 'prepareCallHierarchy');
    const [incoming] = await request('callHierarchy/incomingCalls', { item });
    assert.deepEqual(
      [
        incoming.from.name,
        ...incoming.fromRanges.map((each) => lineAt({ uri: incoming.from.uri, range: each })),
      ],
      [
        'START',
        'main.mcasm: PRINT "POWERS OF THREE:"',
        'main.mcasm: .NEXT PRINT " "',
        'main.mcasm: .DONE PRINT #0D0A',
      ],
    );
    assert.deepEqual(
      (await request('callHierarchy/outgoingCalls', { item })).map(({ to }) => to.name),
      ['PUTC'],
    );
  });

  it('counts the uses of each ordinary label', async () => {
    const lenses = await at(CONSOLE, '¦', 'codeLens');
    const counts = Object.fromEntries(
      await Promise.all(
        lenses.map(async (lens) => [
          lineAt({ uri: uriOf(CONSOLE), range: lens.range }).split(' ')[1],
          (await request('codeLens/resolve', lens)).command.title,
        ]),
      ),
    );
    // PUTS and PUTNUM each have an INT, an EXT and one call.
    assert.deepEqual(counts, {
      PUTS: '3 references',
      PUTNUM: '3 references',
      PUTC: '3 references',
      TEN: '1 reference',
      DIGITS: '2 references',
    });
  });

  it('links and completes includes', async () => {
    assert.deepEqual(await at(MAIN, '¦', 'documentLink'), [
      { range: range(4, 17, 29), target: uriOf(MACROS) },
    ]);
    assert.ok(
      (await at(MAIN, 'INCLUDE "¦macros', 'completion')).items.some(({ label }) => label === 'console.mcasm'),
    );
  });

  it('completes macros, parameters, local labels and external names', async () => {
    const inserted = async (file, marked) =>
      (await at(file, marked, 'completion')).items.map(({ textEdit }) => textEdit.newText);
    assert.ok((await inserted(MAIN, '¦HLT')).includes('CALL'));
    assert.deepEqual(await inserted(MAIN, 'LENGTH,.¦DONE'), ['.NEXT', '.DONE']);
    assert.deepEqual(await inserted(MAIN, 'DFC     COU¦NT'), ['COUNT']);
    assert.deepEqual(await inserted(MACROS, 'LINK ROU¦TINE'), ['ROUTINE']);
    assert.equal(
      (await at(MAIN, 'CALL    ¦PUTNUM', 'signatureHelp')).signatures[0].label,
      'CALL ROUTINE,LINK=R8',
    );
  });

  it("shows a macro's expansion on hover", async () => {
    const { value } = (await at(MAIN, '¦CALL    PUTNUM', 'hover')).contents;
    assert.match(value, /\* Call a routine\.\nCALL +MACRO[^]*BLM,R8 PUTNUM +; 01\w\w: E780 01\w\w\n/);
  });

  describe('in one file', () => {
    const SOURCE =
      '* one\n* two\nM MACRO X\n ADMB,2 X,X\n ENDM\nGO M DATA note\n IF 1\n NOP\n ELSE\n HLT\n ENDIF\n HLT\nDATA RES 9¦';
    const WHOLE = { range: { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } } };

    it('folds comments, blocks and routines', async () => {
      const folds = await ask('foldingRange', SOURCE);
      assert.deepEqual(
        folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`),
        ['0-1', '2-3', '5-11', '6-7', '8-9'],
      );
    });

    it('gives each name its kind', async () => {
      const { data } = await ask('semanticTokens/full', SOURCE);
      const types = ['function', 'variable', 'enumMember', 'type', 'macro', 'parameter', 'comment'];
      assert.equal(
        data
          .filter((_, n) => n % 5 === 3)
          .map((type) => types[type])
          .join(' '),
        'macro parameter parameter parameter function macro variable comment variable',
      );
    });

    it('hints at address, words and time, as switched', async () => {
      const hints = async () =>
        (await ask('inlayHint', SOURCE, WHOLE))
          .filter(({ label }) => label.trim() !== '')
          .map(({ label, position }) => `${position.line} ${label.trim().replace(/ +/g, ' ')}`);
      assert.deepEqual(await hints(), [
        '3 0100: C420 0105 0105 3.4/4.2 µs',
        '5 0100: 3 words 3.4/4.2 µs',
        '7 0103: 6600 0.8 µs',
        '11 0104: 0000 0.8 µs',
        '12 0105: 9 words',
      ]);
      await notify('../workspace/didChangeConfiguration', {
        settings: { modcomp: { inlayHints: { address: false, words: false } } },
      });
      assert.deepEqual(await hints(), ['3 3.4/4.2 µs', '5 3.4/4.2 µs', '7 0.8 µs', '11 0.8 µs']);
      await notify('../workspace/didChangeConfiguration', { settings: {} });
    });

    it('puts hints in columns before every line, and keeps the tab stops', async () => {
      const source = '* Note.\nL CRMB,2 L,L,L ; a long remark\n NOP\n DFC 1,2,3,4';
      const hints = await ask('inlayHint', source, WHOLE);
      assert.deepEqual(
        hints.map(({ label, position }) => `${position.character}|${label}|`),
        [
          '0|                                  |',
          '0|0100: 4 words          4.0/4.2 µs |',
          '0|0104: 6600                 0.8 µs |',
          '0|0105: 4 words                     |',
        ],
      );
      assert.equal((await ask('inlayHint', '\tNOP', WHOLE))[0].label.length % 8, 0);
    });

    it('totals the time of a selection', async () => {
      assert.deepEqual(await ask('../modcomp/selectionTime', SOURCE, WHOLE), {
        instructions: 3,
        words: 14,
        least: 5000,
        most: 5800,
      });
    });

    it('formats a range', async () => {
      const edits = await ask('rangeFormatting', SOURCE, {
        range: { start: { line: 5, character: 0 }, end: { line: 6, character: 0 } },
        options: {},
      });
      assert.deepEqual(edits, [{ range: range(5, 0, 14), newText: 'GO      M       DATA            note' }]);
    });
  });
});
