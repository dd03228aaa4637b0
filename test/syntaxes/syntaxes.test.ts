import assert from 'node:assert/strict';
import fs from 'node:fs';
import { SIGNATURES } from '../../core/assembler/operations';
import { parseLine } from '../../core/assembler/parser';
import { generatedFiles } from '../../scripts/generated';
import { assembleText } from '../support/assembly';
import { loadGrammar, readJson } from '../support/grammars';

describe('grammar', () => {
  let grammar;
  before(async () => {
    grammar = await loadGrammar('source.modcomp');
  });

  /** Each scoped token as [text, the last part of its scope]. */
  const tokens = (line) =>
    grammar
      .tokenizeLine(line, null)
      .tokens.filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => [
        line.slice(startIndex, endIndex),
        scopes.at(-1).split('.').at(-2),
      ]);
  const shown = (line) =>
    tokens(line)
      .map(([text, kind]) => `${kind}:${text}`)
      .join(' ');

  for (const [line, expected] of [
    [
      'GO ldm*,R2 T+#1F,3 add 1',
      'label:GO mnemonic:ldm operator:* register:R2 other:T operator:+ numeric:#1F numeric:3 line:add 1',
    ],
    ['SUM DFC "A;B",@AB ; note', 'label:SUM directive:DFC quoted:"A;B" can:@AB line:; note'],
    ['SUM,2 SUM', 'mnemonic:SUM numeric:2 other:SUM'],
    ['  L: HLT all done', 'label:L mnemonic:HLT line:all done'],
    [
      ' LDM R2, ( A + 1 ), R3 note',
      'mnemonic:LDM register:R2 other:A operator:+ numeric:1 register:R3 line:note',
    ],
    ['.L PUTS SUM,1.5E-3', 'label:.L macro:PUTS other:SUM numeric:1.5E-3'],
    ['* LDI,2 5', 'line:* LDI,2 5'],
  ]) {
    it(line, () => assert.equal(shown(line), expected));
  }

  it('agrees with the parser on the label, operation and comment of every form and example', () => {
    const forms = SIGNATURES.map(({ mnemonic, fields, operands }) => {
      const head = [mnemonic, ...fields.map(() => '1')].join(',');
      return `L ${head} ${operands.map(() => 'X').join(',')} ${mnemonic === 'EXPECT' ? '; ' : ''}the rest, 3`;
    });
    const examples = fs
      .readdirSync('examples')
      .filter((file) => file.endsWith('.mcasm'))
      .map((file) => `examples/${file}`);
    for (const line of [...forms, ...examples.flatMap((file) => fs.readFileSync(file, 'utf8').split('\n'))]) {
      const { label, operation, comment } = parseLine(line);
      const find = (...kinds) => tokens(line).find(([, kind]) => kinds.includes(kind))?.[0];
      assert.deepEqual(
        [find('label'), find('mnemonic', 'directive'), find('line')],
        [label?.text, operation?.text, comment && line.slice(comment.start)],
        line,
      );
    }
  });
});

describe('snippets', () => {
  for (const [name, { body }] of Object.entries(readJson('syntaxes/snippets.json'))) {
    it(`${name} assembles at any indentation`, () => {
      const text = body.join('\n');
      const defaults = Object.fromEntries(
        [...text.matchAll(/\$\{(\d):([^}]*)\}/g)].map(([, stop, value]) => [stop, value]),
      );
      const filled = text.replace(/\$\{(\d)[^}]*\}|\$(\d)/g, (_, long, short) => defaults[long ?? short]);
      assert.deepEqual(assembleText(filled).diagnostics, []);
      assert.deepEqual(assembleText(filled.replace(/^/gm, '        ')).diagnostics, []);
    });
  }
});

describe('generated files', () => {
  for (const [file, content] of Object.entries(generatedFiles())) {
    it(`${file} is up to date (npm run generate)`, () =>
      assert.equal(fs.readFileSync(file, 'utf8'), content));
  }
});
