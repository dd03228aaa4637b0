import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { Reporter } from '../../core/fortran/diagnostics';
import { readCards } from '../../core/fortran/syntax/cards';
import { StatementText } from '../../core/fortran/syntax/statement-text';
import { loadGrammar } from '../support/grammars';

describe('the FORTRAN grammar', () => {
  let grammar;
  before(async () => (grammar = await loadGrammar('source.modcomp-fortran')));

  /** For each line, its scoped tokens with the last part of their scope. */
  function tokensOf(lines) {
    let state = null;
    return lines.map((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens
        .filter(({ scopes }) => scopes.length > 1 && !scopes.at(-1).startsWith('meta'))
        .map(({ startIndex: start, endIndex, scopes }) => ({
          start,
          text: line.slice(start, endIndex),
          kind: scopes.at(-1).split('.').at(-2),
        }))
        .filter(({ text }) => text !== '');
    });
  }

  const card = (text, sequence) => text.padEnd(72) + sequence;
  const filled = (start, end) => start + end.padStart(72 - start.length);

  /** Each case is its lines, and what each of them must show. Operators are left out. */
  const CASES = {
    'comments of each kind': [
      ["C IT'S 3HABC", "line:C IT'S 3HABC"],
      ['call x', 'line:call x'],
      ['* X', 'line:* X'],
      ['D     PRINT 10', 'line:D     PRINT 10'],
      ['      X = 1 ! ONE', 'other:X numeric:1 line:! ONE'],
      ['     !+ 2', 'continuation:! numeric:2'],
    ],
    'keywords only where they are keywords': [
      ['      DO 10 I=1,5', 'control:DO label:10 other:I numeric:1 numeric:5'],
      ['      DO 10 I=1.5', 'other:DO 10 I numeric:1.5'],
      ['      DO10I=MAX0(1,2),5', 'control:DO label:10 other:I function:MAX0 numeric:1 numeric:2 numeric:5'],
      ['      IF(END)=READ', 'other:IF other:END other:READ'],
      ['   10 FORMAT(I5)=2', 'label:10 other:FORMAT other:I5 numeric:2'],
      [
        '      if (1.eq.j) g o t o 10',
        'control:if numeric:1 wordlike:.eq. other:j control:g o t o numeric:10',
      ],
      ['      IF (.TRUE.) STOP = 1', 'control:IF language:.TRUE. other:STOP numeric:1'],
      ['      ASSIGN 10 TO K', 'control:ASSIGN label:10 control:TO other:K'],
      ['      READ (5,10,END=20) ERR', 'control:READ numeric:5 numeric:10 control:END numeric:20 other:ERR'],
      ['      END FILE 7', 'control:END FILE numeric:7'],
    ],
    'headings and declarations': [
      ['      REAL*8 FUNCTION F(X)', 'type:REAL numeric:8 type:FUNCTION function:F other:X'],
      ['      REAL*8 H,G', 'type:REAL numeric:8 other:H other:G'],
      ['      IMPLICIT INTEGER (A-H)', 'type:IMPLICIT type:INTEGER other:A other:H'],
      ['      SUBROUTINE TEST IT', 'type:SUBROUTINE function:TEST IT'],
    ],
    'Hollerith text by its count': [
      ["      DATA A,B/4HIT'S,2H!)/", "type:DATA other:A other:B hollerith:4HIT'S hollerith:2H!)"],
      ['      call f(1h,,A2H)', 'control:call function:f hollerith:1h, other:A2H'],
      [
        '   10 FORMAT(2HA),1X3H)=B,F8.2)',
        'label:10 type:FORMAT hollerith:2HA) numeric:1 descriptor:X hollerith:3H)=B descriptor:F8.2',
      ],
    ],
    'other constants': [
      [
        `      I = 4Z80FF + "177 + 'A''B'`,
        "other:I numeric:4Z80FF numeric:\"177 quoted:' quoted:A quoted:'' quoted:B quoted:'",
      ],
      ["      READ (1'N) X", 'control:READ numeric:1 other:N other:X'],
    ],
    'a FORMAT over several cards, with comments between them': [
      [filled('   20 FORMAT (I5,', '8HAB'), 'label:20 type:FORMAT descriptor:I5 hollerith:8HAB'],
      ["C     IT'S ONLY A COMMENT", "line:C     IT'S ONLY A COMMENT"],
      ['', ''],
      ["     1'D)!FG,E9.2/", "continuation:1 hollerith:'D)!FG descriptor:E9.2 descriptor:/"],
      ['     $ A4)', 'continuation:$ descriptor:A4'],
      ['     0A4 = I5', 'other:A4 other:I5'],
    ],
    'a statement after a condition on the card before': [
      ['      IF (A .GT.', 'control:IF other:A wordlike:.GT.'],
      ['     1 (B))', 'continuation:1 other:B'],
      ['     2 RETURN', 'continuation:2 control:RETURN'],
    ],
    'sequence numbers': [
      [filled('      X =', 'AB') + 'PROG0010', 'other:X other:AB sequence:PROG0010'],
      [filled('     1+', '12') + '00000020', 'continuation:1 numeric:12 sequence:00000020'],
      [filled('      STOP', "'A") + "'0000030", "control:STOP quoted:' quoted:A sequence:'0000030"],
      [card("     1B'", '00000040'), "continuation:1 quoted:B quoted:' sequence:00000040"],
      [card('', '00000050'), 'sequence:00000050'],
    ],
    'the tab format': [
      ['10\tCALL F(A,', 'label:10 control:CALL function:F other:A'],
      ['\t1 2HAB)', 'continuation:1 hollerith:2HAB'],
      [`\t${'X = Y'.padStart(66)}PROG0010`, 'other:X other:Y sequence:PROG0010'],
    ],
    'text that is never closed': [
      ["      STOP 'A", "control:STOP quoted:' quoted:A"],
      ['      CALL F(99HA', 'control:CALL function:F hollerith:99HA'],
      ['      END', 'control:END'],
    ],
    assembly: [
      [card('   30 INLINE', '00000010'), 'label:30 control:INLINE line:00000010'],
      ['COUNT   LDM,R2  N  load it', 'label:COUNT mnemonic:LDM register:R2 other:N line:load it'],
      ['C       A COMMENT', 'line:C       A COMMENT'],
      [card('        HLT', '00000020'), 'mnemonic:HLT sequence:00000020'],
      [card('      fini', '00000030'), 'control:fini line:00000030'],
      ['      INLINE = 1', 'other:INLINE numeric:1'],
    ],
  };

  for (const [name, rows] of Object.entries(CASES)) {
    it(`shows ${name}`, () => {
      const shown = tokensOf(rows.map(([line]) => line)).map((tokens) =>
        tokens
          .flatMap(({ kind, text }) => (kind === 'operator' ? [] : `${kind}:${text.trim()}`))
          .join(' ')
          .replace(/(?<=hollerith:\d+H) hollerith:/gi, ''),
      );
      assert.deepEqual(
        shown,
        rows.map(([, expected]) => expected),
      );
    });
  }

  /** Checks that the columns which are coloured as text are those of the compiler's text constants. */
  function assertSameText(lines) {
    const found = tokensOf(lines).flatMap((tokens, line) =>
      tokens
        .filter(({ kind }) => kind === 'hollerith' || kind === 'quoted')
        .flatMap(({ start, text }) => Array.from(text, (_, at) => `${line}:${start + at}`)),
    );
    const expected = readCards('', lines, new Reporter(false)).flatMap(({ cards }) => {
      const statement = new StatementText('', cards);
      statement.read(new Reporter(false));
      return [...statement.texts.keys()].flatMap((at) => {
        const { line: first, start, lastLine, end } = statement.range(at, at + 1);
        return cards.flatMap(({ line, start: from }) =>
          Array.from(lines[line].slice(from, from + 66), (_, offset) => from + offset)
            .filter(
              (column) =>
                (line > first || (line === first && column >= start)) &&
                (line < lastLine || (line === lastLine && column < end)),
            )
            .map((column) => `${line}:${column}`),
        );
      });
    });
    // A count at the end of a card is shown as a number, since its H is not yet in sight.
    const isKnown = (place) => {
      const [line, column] = place.split(':');
      return !/^\d{1,3}$/.test(lines[line].padEnd(72).slice(column, 72));
    };
    assert.deepEqual(found.filter(isKnown), expected.filter(isKnown), lines.join('\n'));
  }

  it('finds the same text as the compiler, wherever a card ends within it', () => {
    const text = fc.string({
      unit: fc.constantFrom(..."AH1 ',)!"),
      minLength: 1,
      maxLength: 64,
      size: 'max',
    });
    const field = fc.oneof(
      text.map((each) => `${each.length}H${each}`),
      text.map((each) => `'${each.replaceAll("'", '')}A'`),
      fc.constant('I5'),
    );
    fc.assert(
      fc.property(fc.array(field, { minLength: 1, maxLength: 6 }), fc.boolean(), (fields, hasSequence) => {
        const statement = `FORMAT(${fields.join()}`;
        const cards = `${statement})`
          .match(/.{1,66}/g)
          .map((each, at) => (at === 0 ? '   10 ' : '     1') + each);
        assertSameText(cards.map((each) => (hasSequence ? card(each, '00000010') : each.trimEnd())));
      }),
      { numRuns: 1000, seed: 1966 },
    );
  });

  it('finds the same text as the compiler in whole programs', () => {
    for (const file of ['examples/tests/numbers.mcfor', 'test/benchmarks/fortran/whetstone.for'])
      assertSameText(fs.readFileSync(file, 'utf8').split('\n'));
  });
});
