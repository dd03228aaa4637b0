import assert from 'node:assert/strict';
import { once } from 'node:events';
import { SymbolKind } from 'vscode-languageserver';
import { INSTRUCTIONS } from '../../core';
import { DIRECTIVES } from '../../core/assembler/operations';
import { startModcomp } from '../support/command';
import { range, useLanguageServer } from '../support/language-client';

describe('language server', () => {
  const { open, notify, request, ask, nextDiagnostics } = useLanguageServer();

  it('keeps diagnostics in step with edits, and clears them on close', async () => {
    const { textDocument } = await open(' LDQ,2 5\n BRU X');
    const ranges = async () => (await nextDiagnostics(textDocument.uri)).map((each) => each.range);
    assert.deepEqual(await ranges(), [range(0, 1, 4), range(1, 5, 6)]);
    await notify('didChange', {
      textDocument: { ...textDocument, version: 2 },
      contentChanges: [{ range: range(0, 3, 4), text: 'I' }],
    });
    assert.deepEqual(await ranges(), [range(1, 5, 6)]);
    await notify('didClose', { textDocument });
    assert.deepEqual(await ranges(), []);
  });

  it('offers quick fixes', async () => {
    const { textDocument } = await open('A LDI,2 A + 1');
    const actions = await request('textDocument/codeAction', {
      textDocument,
      range: range(0, 10, 10),
      context: { diagnostics: [] },
    });
    assert.deepEqual(
      actions.map(({ title, edit }) => [title, ...edit.changes[textDocument.uri]]),
      [
        ['Remove the blanks', { range: range(0, 9, 13), newText: '+1' }],
        ['Make it a comment', { range: range(0, 10, 10), newText: '; ' }],
      ],
    );
  });

  describe('completion', () => {
    const SYMBOLS = 'GO NOP\nDATA DFC 0\nFOUR EQU 4\nBIG EQU 999\nN EQU R6\n';
    const items = async (line) => (await ask('completion', SYMBOLS + line)).items;
    const labels = async (line) =>
      (await items(line))
        .sort((a, b) => (a.sortText < b.sortText ? -1 : 1))
        .map((item) => item.label)
        .join(' ');
    const inserted = async (line, label) =>
      (await items(line)).find((item) => item.label === label)?.textEdit.newText;

    it('gives mnemonics with placeholders, unless operands follow', async () => {
      assert.equal(await inserted(' cr¦', 'CRMB'), 'CRMB,${1:Ra} ${2:address},${3:equal},${0:less}');
      assert.equal(await inserted('L ¦', 'BRU'), 'BRU     ${0:address}');
      assert.equal(await inserted(' LD¦,2 5', 'LDI'), 'LDI');
      assert.equal((await items(' ¦')).length, 183 + 1 + DIRECTIVES.length);
    });

    it('finds mnemonics by meaning, and marks them so that the editor keeps them', async () => {
      for (const [word, first, others] of [
        ['load', 'LDI LDM', 'LDS LDX LBX LFM'],
        ['store', 'STM', 'STS STX SBX SFM'],
        ['move', '', 'TRR LDI LDM STM'],
        ['add', '', 'ADI ADM ADR ADMM ABR FAR'],
        ['subtract', '', 'SUI SUM SUR SBR'],
        ['jump', 'BRU BRX HOP', 'TRRB CRMB'],
        ['compare', 'CRMB', 'CRSB CRXB CBMB'],
        ['call', 'CALL BLM', 'BLI REX'],
        ['return', 'BRX', 'CIR CAR'],
        ['shift', '', 'LLS RLS LAS RAS LLD RLD LAD RAD'],
        ['Mult', '', 'MPR MPM'],
        ['HLT', 'HLT', 'HLT'],
      ]) {
        const kept = (await items(` ${word}¦`))
          .filter(({ filterText }) => filterText === word)
          .sort((a, b) => (a.sortText < b.sortText ? -1 : 1))
          .map(({ label }) => label);
        assert.ok(kept.join(' ').startsWith(first), `${word} gives ${kept}`);
        for (const other of others.split(' ')) assert.ok(kept.includes(other), `${word} lacks ${other}`);
        assert.ok(!kept.includes('NOP'), word);
      }
    });

    it('explains a mnemonic when it is selected', async () => {
      const item = (await items(' ¦')).find(({ label }) => label === 'ZRR');
      assert.match(
        (await request('completionItem/resolve', item)).documentation.value,
        /Shorthand for `XOR,a,a`/,
      );
    });

    it('gives each slot what fits it', async () => {
      assert.equal(await labels(' LDI,¦'), 'R1 R2 R3 R4 R5 R6 R7 R8 R9 R10 R11 R12 R13 R14 R15 R0 FOUR N');
      assert.equal(await labels(' LDM,2 DATA,¦'), 'R1 R2 R3 R4 R5 R6 R7 FOUR N');
      assert.equal(await labels(' LDM,2 ¦'), 'BIG DATA FOUR GO');
      assert.equal(await labels(' TRRB,2,2 ¦'), 'GO BIG DATA FOUR');
      assert.equal(await labels(' LDI,2 1+DA¦'), 'DATA');
      assert.equal(await labels(' ABR,2,¦'), 'FOUR');
      assert.match(await labels(' ADMB,2 DATA,¦'), /^R1 .*R7 GO/);
    });

    it('gives levels, and the devices of the right group, by name', async () => {
      assert.equal(await labels(' SIE,clo¦'), 'Real-time clock');
      assert.equal(await inserted(' SIE,clo¦', 'Real-time clock'), '6');
      assert.equal(await inserted(' ISA,2,¦', 'Console Teletype'), '#A');
      assert.equal(await inserted(' ISB,2,¦', 'Console Teletype'), undefined);
      assert.equal(await inserted(' ISB,2,¦', 'Communications controller'), '8');
    });

    it('keeps out of comments, text, numbers and short labels', async () => {
      for (const line of [
        '* ¦',
        ' NOP a¦',
        ' LDI,2 5 ¦',
        ' LDI,2 ; ¦',
        ' DFC "a¦"',
        ' DFC "a,¦',
        ' SIE,1¦',
        ' LDI,2 #F¦',
        'A¦',
      ]) {
        assert.equal(await labels(line), '', line);
      }
    });
  });

  it('finds an instruction by the words of its name and effect', async () => {
    const found = async (query) =>
      (await request('modcomp/findInstruction', { query })).map(({ syntax }) => syntax.split(/[, ]/)[0]);
    assert.deepEqual((await found('return from interrupt')).slice(0, 2), ['CIR', 'CAR']);
    assert.deepEqual((await found(' quotient ')).sort(), ['DVM', 'DVR', 'DVS', 'DVX']);
    assert.deepEqual((await found('shift left arithmetic')).sort(), ['LAD', 'LAS']);
    assert.deepEqual(await found('tbrb'), ['TBRB']);
    assert.deepEqual(await found('teapot ('), []);
    assert.equal((await found('')).length, 183 + 1 + DIRECTIVES.length);
  });

  it('marks the active parameter in signature help', async () => {
    const active = async (line) => {
      const help = await ask('signatureHelp', line);
      const [{ label, parameters }] = help.signatures;
      const [start, end] = parameters[help.activeParameter].label;
      return `${label.slice(0, start)}«${label.slice(start, end)}»${label.slice(end)}`;
    };
    assert.equal(await active(' CRMB,¦'), 'CRMB,«a» A,x,B,C');
    assert.equal(await active(' CRMB,2 ¦'), 'CRMB,a «A»,x,B,C');
    assert.equal(await active(' CRMB,2 V,R¦3,L,M'), 'CRMB,a A,«x»,B,C');
    assert.equal(await active(' CRMB,2 V,L,¦'), 'CRMB,a A,x,B,«C»');
    assert.equal(await active(' RES 1,¦'), 'RES count[,«value»]');
    assert.equal(await ask('signatureHelp', ' LDI,2 5 note¦'), null);
  });

  describe('hover', () => {
    const hover = async (source) => (await ask('hover', source))?.contents.value;

    it('tells all about an instruction and its line', async () => {
      const text = await hover(' AD¦MB*,2 #200,#300');
      for (const part of [
        '`ADMB,a A,x,B` **Add register to memory and branch if nonzero**',
        'Adds Ra to the word at address A + Rx. Then branches to B if that word is not zero.',
        '`1100 0100 aaaa *xxx | A | B`',
        '3.4 µs, 4.2 µs if it branches; indirect adds 0.8 µs',
        'memory, overflow',
        'page 3-12',
        '`C428 0200 0300` at #0100, 4.2/5.0 µs',
      ]) {
        assert.ok(text.includes(part), `${part} is not in ${text}`);
      }
    });

    it('answers for every mnemonic, complete or not', async () => {
      for (const { mnemonic, name } of INSTRUCTIONS)
        assert.ok((await hover(` ¦${mnemonic}`)).includes(name), mnemonic);
    });

    it('reads numbers in their place', async () => {
      assert.match(await hover(' DFC #C1¦42'), /#C142 \(49474, -16062\)\n1100 0001 0100 0010\n'A' 'B'/);
      assert.match(await hover(' SIE,¦6'), /level 6 \(Real-time clock\)/);
      assert.match(await hover(' ABR,2,¦14'), /Bit 14.*#0002/);
      assert.match(await hover(' LDM,2 ¦#2D'), /Interrupt linkage: Clock entry/);
      assert.match(await hover(' LDI,¦0 1'), /reads the switches/);
      assert.equal(await hover(' NOP 1¦2'), undefined);
    });

    it('shows a symbol with its comment, as text', async () => {
      const text = await hover('* The ```console```\nTTY EQU #A\n ISA,2,t¦ty');
      assert.ok(text.startsWith('````modcomp\n* The ```console```\nTTY EQU #A\n````'), text);
      assert.match(text, /Device #0A: Console Teletype/);
    });
  });

  it('goes to a definition, in any case and after text on the line', async () => {
    assert.deepEqual((await ask('definition', ' DFC "A;B",lo¦op\n  Loop: NOP')).range, range(1, 2, 6));
    assert.equal(await ask('definition', 'L NOP ¦L'), null);
  });

  it('outlines constants, routines and data', async () => {
    const symbols = await ask('documentSymbol', 'N EQU 3\nGO NOP\n HLT\n* note\nT DFC 1');
    assert.deepEqual(
      symbols.map(({ name, kind, range }) => [name, kind, range.start.line, range.end.line]),
      [
        ['N', SymbolKind.Constant, 0, 0],
        ['GO', SymbolKind.Function, 1, 2],
        ['T', SymbolKind.Variable, 4, 4],
      ],
    );
  });

  it('ends when its client goes', async () => {
    const child = startModcomp('lsp', '--stdio');
    child.stdin.end();
    // The protocol asks for status 1 when there was no shutdown request.
    assert.deepEqual(await once(child, 'exit'), [1, null]);
  });
});
