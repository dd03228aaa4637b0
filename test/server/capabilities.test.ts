// What a client gets for the capabilities that it declares. The defaults are the specification's.
import assert from 'node:assert/strict';
import { INSTRUCTIONS } from '../../core/isa/instructions';
import { eventually } from '../support/eventually';
import { range, useLanguageServer } from '../support/language-client';

/** The last kinds of the protocol's first version, which every client knows: Reference and Array. */
const [LAST_ITEM_KIND, LAST_SYMBOL_KIND] = [18, 18];
const FIRST_LINE = { range: range(0, 0, 0), context: { diagnostics: [] } };
const MACRO_FAULT = 'M MACRO\n DFC 1/0\n ENDM\n M\nUNUSED HLT';

describe('a client that declares no capabilities', () => {
  const { ask, open, request, sent, serverCapabilities } = useLanguageServer(undefined, {});

  it('gets hovers in plain text, with the source in them unchanged', async () => {
    const { kind, value } = (await ask('hover', ' AD¦MB*,2 #200,#300')).contents;
    assert.equal(kind, 'plaintext');
    assert.match(value, /^ADMB,a A,x,B Add register to memory and branch if nonzero\n/);
    assert.match(value, /\nBits 1100 0100 aaaa \*xxx \| A \| B\nTime 3.4/);
    const definition = 'N EQU 2 ; ``` **not bold** `x` \\*';
    assert.ok((await ask('hover', `${definition}\n DFC ¦N`)).contents.value.startsWith(`${definition}\n`));
    for (const { mnemonic } of INSTRUCTIONS)
      assert.doesNotMatch((await ask('hover', ` ¦${mnemonic}`)).contents.value, /`|\*\*/);
    assert.doesNotMatch((await ask('hover', ' EXT SQ¦RT')).contents.value, /`|\*\*|\\/);
  });

  it('gets completions with the oldest kinds, and no snippets, label details or Markdown', async () => {
    for (const marked of [
      ' LD¦',
      ' SIE,¦',
      'K EQU 1\nM MACRO P\n DFC ¦\n ENDM',
      ' INCLUDE "¦',
      ' BLM,15 SQ¦',
    ]) {
      const { items } = await ask('completion', marked);
      assert.ok(items.length > 0, marked);
      for (const { kind, labelDetails, insertTextFormat, documentation = '' } of items) {
        assert.ok(kind <= LAST_ITEM_KIND && insertTextFormat !== 2, marked);
        assert.deepEqual([labelDetails, typeof documentation], [undefined, 'string']);
      }
    }
    const item = (await ask('completion', ' LDM¦')).items.find(({ label }) => label === 'LDM');
    assert.equal(item.detail, 'LDM,a A,x  Load register from memory');
    assert.match((await request('completionItem/resolve', item)).documentation, /^LDM,a A,x Load register/);
  });

  it('gets a flat list of symbols', async () => {
    const { textDocument } = await open('GO HLT\n TEST "t"\n ENDT');
    const [label, test] = await request('textDocument/documentSymbol', { textDocument });
    assert.deepEqual(label, {
      name: 'GO',
      kind: 12,
      location: { uri: textDocument.uri, range: range(0, 0, 6) },
    });
    assert.ok(test.name === 't' && test.kind <= LAST_SYMBOL_KIND);
  });

  it("gets parameters' labels as text", async () => {
    const [{ parameters }] = (await ask('signatureHelp', ' RES 1,¦')).signatures;
    assert.deepEqual(
      parameters.map(({ label }) => label),
      ['count', 'value'],
    );
  });

  it('gets diagnostics without tags, related information or a version', async () => {
    const { uri } = (await open(MACRO_FAULT)).textDocument;
    const other = (await open(' HLT\nUNUSED DFC 1')).textDocument.uri;
    const published = (wanted) =>
      sent('textDocument/publishDiagnostics').findLast((each) => each.uri === wanted);
    await eventually(() => assert.equal(published(other).diagnostics[0].code, 'unusedLabel'));
    assert.match(published(uri).diagnostics[0].message, /divides by zero/);
    assert.doesNotMatch(
      JSON.stringify([published(uri), published(other)]),
      /"(tags|relatedInformation|version)"/,
    );
  });

  it('is offered rename without options, and no fixes, which it could not apply', async () => {
    const { renameProvider, codeActionProvider } = serverCapabilities();
    assert.deepEqual([renameProvider, codeActionProvider], [true, undefined]);
    assert.deepEqual(await ask('codeAction', ' HTL', FIRST_LINE), []);
  });
});

describe('a client that declares some capabilities', () => {
  const { ask, open, request, sent, serverCapabilities } = useLanguageServer(undefined, {
    workspace: { applyEdit: true },
    textDocument: {
      hover: { contentFormat: ['plaintext', 'markdown'] },
      completion: { completionItem: { documentationFormat: ['markdown'] } },
      foldingRange: { rangeLimit: 1 },
      semanticTokens: { tokenTypes: ['function'], tokenModifiers: [], formats: ['relative'], requests: {} },
    },
  });

  it('gets the format that it prefers for each feature', async () => {
    assert.equal((await ask('hover', ' N¦OP')).contents.kind, 'plaintext');
    const [item] = (await ask('completion', ' NOP¦')).items;
    assert.equal((await request('completionItem/resolve', item)).documentation.kind, 'markdown');
  });

  it('gets fixes as commands, which the server applies', async () => {
    const { textDocument } = await open(' HTL');
    const commands = await request('textDocument/codeAction', { textDocument, ...FIRST_LINE });
    const { title, ...command } = commands.find((each) => each.title.includes('HLT'));
    const { codeActionProvider, executeCommandProvider } = serverCapabilities();
    assert.deepEqual([codeActionProvider, executeCommandProvider.commands], [true, [command.command]], title);
    await request('workspace/executeCommand', command);
    assert.deepEqual(sent('workspace/applyEdit'), [
      { edit: { changes: { [textDocument.uri]: [{ range: range(0, 1, 4), newText: 'HLT' }] } } },
    ]);
    await assert.rejects(request('workspace/executeCommand', { command: 'other' }), { code: -32602 });
  });

  it('gets no more folds than its limit', async () => {
    assert.deepEqual(await ask('foldingRange', '* a\n* b\nGO NOP\n NOP\n HLT'), [
      { startLine: 2, endLine: 4 },
    ]);
  });

  it('gets only the token types and modifiers that it knows', async () => {
    assert.deepEqual((await ask('semanticTokens/full', 'K EQU 1\nGO LDI,2 K')).data, [1, 0, 2, 0, 0]);
  });
});

describe('a client that declares all capabilities', () => {
  const { ask, open, nextDiagnostics, serverCapabilities } = useLanguageServer();

  it('gets tags, and can prepare a rename', async () => {
    const [{ tags }] = await nextDiagnostics((await open(' HLT\nUNUSED DFC 1')).textDocument.uri);
    assert.deepEqual([tags, serverCapabilities().renameProvider], [[1], { prepareProvider: true }]);
  });

  it('gets fixes only if it asks for that kind', async () => {
    const kinds = async (only) =>
      (await ask('codeAction', ' HTL', { ...FIRST_LINE, context: { diagnostics: [], only } })).map(
        ({ kind }) => kind,
      );
    assert.deepEqual(await kinds(['source.organizeImports']), []);
    assert.equal((await kinds(['quickfix']))[0], 'quickfix');
  });

  it('gets an active parameter that exists, wherever the cursor is', async () => {
    const macro = 'M MACRO,F P,Q=1\n ENDM\n';
    for (const line of [
      ' LDM,2,3 A,R1,B',
      ' NOP,1 2',
      ' DFC 1,2,3',
      ' M,1,2 3,Q=4,5',
      ' EXPECT R1,2,3',
      ' EXT A,B',
    ])
      for (let column = 0; column <= line.length; column++) {
        const help = await ask('signatureHelp', `${macro}${line.slice(0, column)}¦${line.slice(column)}`);
        if (!help) continue;
        const [{ label, parameters }] = help.signatures;
        const [start, end] = parameters[help.activeParameter].label;
        assert.ok(start > 0 && start < end && end <= label.length, `${line} at ${column}`);
      }
  });
});
