// Fires every request at damaged sources. The client checks each answer against the protocol's model.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { LSPErrorCodes } from 'vscode-languageserver';
import { seeded } from '../../software/random';
import { cards, listing, MAIN, useEditor } from './editor';

const ROUNDS = 12 * Number(process.env.MODCOMP_FUZZ ?? 1);
const SOURCES = [
  fs.readFileSync('test/benchmarks/fortran/whetstone.for', 'utf8'),
  cards(
    'PROGRAM P',
    "INCLUDE 'pool.inc'",
    'EXTERNAL BEEP',
    'EQUIVALENCE (K,M(2))',
    'DIMENSION M(3)',
    'DATA (M(I),I=1,2)/2*2HAB/',
    'F(X,Y)=X*SIN(Y)',
    'DO 10 I=1,3'.padEnd(66) + 'PROG0010',
    "IF (K.GT.0) WRITE (6,20,ERR=10) F(1.,2.),'TEXT",
    'C between',
    "     1ON' ! why",
    '\f10\tCALL S(BEEP,&30)',
    '20 FORMAT (1X,2(F5.1,3HA,B)/T9,A2)',
    'INLINE',
    '        LDM,R2 K',
    '        BRU $30',
    'FINI',
    '30 STOP',
    'END',
    'SUBROUTINE S(R,*)',
    'CALL R',
    'ENTRY T',
    'RETURN 1',
    'END',
    'BLOCK DATA',
    'COMMON /POOL/ L(4)',
    'END',
  ),
];
const SCRAPS = [
  '(',
  ')',
  ',',
  "'",
  '"',
  '=',
  '/',
  '.',
  '!',
  '\t',
  '\f',
  '\n',
  '\r\n',
  '\n     1',
  '9H',
  '99999',
  ' '.repeat(60),
  'END\n',
  'é',
  '😀',
  '\0',
  '\n      INLINE\n',
  '\n      FUNCTION K(',
  'FORMAT(',
];
const AT_POSITION = [
  'hover',
  'completion',
  'signatureHelp',
  'definition',
  'references',
  'documentHighlight',
  'prepareRename',
  'rename',
  'prepareCallHierarchy',
  'codeAction',
  'rangeFormatting',
];
const OF_DOCUMENT = [
  'semanticTokens/full',
  'documentSymbol',
  'foldingRange',
  'documentLink',
  'formatting',
  'workspace/symbol',
  'modcomp/programOf',
  'modcomp/compiledAssembly',
];

describe('FORTRAN that is damaged at random', () => {
  const editor = useEditor();

  it('gets a proper answer to every request', async function () {
    this.timeout(ROUNDS * 10_000);
    const { below, oneOf: pick } = seeded('FORTRAN in the editor');
    for (let round = 0; round < ROUNDS; round++) {
      let text = SOURCES[Math.min(round % 4, 1)];
      for (let blows = below(6); blows > 0; blows--) {
        const at = below(text.length);
        text = text.slice(0, at) + pick([pick(SCRAPS), '']) + text.slice(at + pick([0, 1, below(30)]));
      }
      await editor.load({
        [MAIN]: text,
        'pool.inc': cards('COMMON /POOL/ K,J(3)'),
        'beep.mcasm': ' INT BEEP\n EXT T\nBEEP BRU T\n',
        'modcomp.json': listing(MAIN, 'beep.mcasm'),
      });
      const lines = text.split(/\r\n|\r|\n/);
      async function fire(method, more) {
        const answer = await editor.ask(method, more).catch((error) => {
          // A rename may be refused, but nothing may go wrong.
          assert.equal(
            error.code,
            LSPErrorCodes.RequestFailed,
            `${error.message} in round ${round}:\n${text}`,
          );
        });
        // Applying edits fails if they overlap.
        if (/formatting/i.test(method)) editor.edited(MAIN, answer);
        for (const each of [answer].flat())
          if (each?.changes ?? each?.edit) editor.applied(each.edit ?? each);
        for (const item of (method === 'prepareCallHierarchy' && answer) || [])
          for (const direction of ['incoming', 'outgoing'])
            await fire(`callHierarchy/${direction}Calls`, { item, textDocument: undefined });
      }
      const options = { tabSize: 8, insertSpaces: true };
      for (const method of OF_DOCUMENT) await fire(method, { options, query: '' });
      for (let shots = 0; shots < 8; shots++) {
        const line = below(lines.length + 1);
        const position = { line, character: below((lines[line]?.trimEnd().length ?? 0) + 3) };
        const range = { start: position, end: pick([position, { line: line + below(40), character: 80 }]) };
        const newName = pick(['N', 'X1', '77', 'A'.repeat(40), 'IF', '']);
        const context = { includeDeclaration: true, diagnostics: [], triggerKind: 1 };
        for (const method of AT_POSITION) await fire(method, { position, range, newName, context, options });
      }
    }
    assert.deepEqual(editor.sent('window/logMessage'), []);
  });
});
