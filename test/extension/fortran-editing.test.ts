import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compileFortran } from '../../core/fortran/compiler';
import { Reporter } from '../../core/fortran/diagnostics';
import { readCards } from '../../core/fortran/syntax/cards';
import { StatementText } from '../../core/fortran/syntax/statement-text';
import { toggleComments } from '../../extension/fortran/comments';
import { continueLine } from '../../extension/fortran/continuation';
import { snippetsAt } from '../../extension/fortran/snippets';

/** What the compiler reads: each statement without its blanks, its text constants, and any complaints. */
function meaningOf(lines) {
  const reporter = new Reporter(false);
  const statements = readCards('', lines, reporter).map(({ label, cards }) => {
    const statement = new StatementText('', cards);
    statement.read(reporter);
    return [label?.value, statement.code, ...Array.from(statement.texts.values(), ({ text }) => text)];
  });
  return { statements, complaints: reporter.diagnostics.map(({ message }) => message) };
}

describe('Continue Line', () => {
  /** A bar stands for the cursor, before and after. */
  function continued(...marked) {
    const line = marked.findIndex((text) => text.includes('|'));
    const result = continueLine(
      marked.map((text) => text.replace('|', '')),
      line,
      marked[line].indexOf('|'),
    );
    if (typeof result === 'string') return result;
    const last = result.lines.at(-1);
    return [...result.lines.slice(0, -1), `${last.slice(0, result.column)}|${last.slice(result.column)}`];
  }

  it('breaks at the cursor, and counts the cards', () => {
    assert.deepEqual(continued('   10 CALL F(A,| B)'), ['   10 CALL F(A,', '     1   |B)']);
    assert.deepEqual(continued('      X = A', '     9 + B|'), ['     9 + B', '     1   |']);
    assert.deepEqual(continued('      X = A', '     $ + B| + C'), ['     $ + B', '     $   |+ C']);
    assert.deepEqual(continued('10\tX = A +|B'), ['10\tX = A +', '\t1   |B']);
  });

  it('leaves a sequence number and a comment as they are', () => {
    const card = (text) => `${text.padEnd(72)}PROG0010`;
    assert.deepEqual(continued(card('      X = A +B').replace('+', '+|')), [
      card('      X = A +'),
      '     1   |B',
    ]);
    assert.deepEqual(continued('      X = A ! SO|ME'), ['      X = A ! SOME', '     1   |']);
  });

  it('moves a break in text to where the text begins', () =>
    assert.deepEqual(continued('      CALL F(A, 5HAB|CDE)'), ['      CALL F(A,', '     1   |5HABCDE)']));

  it('wraps a long line after a comma', () =>
    assert.deepEqual(continued(`      CALL F(${'ABCDEFGHI, '.repeat(6)}Z|)`), [
      `      CALL F(${'ABCDEFGHI, '.repeat(5).trimEnd()}`,
      '     1   ABCDEFGHI, Z)|',
    ]));

  it('goes on in column 7 with text that is still being typed', () => {
    const full = `      STOP '${'A'.repeat(60)}`;
    assert.deepEqual(continued(`${full}|`), [full, '     1|']);
    assert.deepEqual(continued(`${full}BC|`), [full, '     1BC|']);
  });

  it('refuses what it cannot do safely', () => {
    assert.match(continued('C COMMENT|'), /Only a FORTRAN statement/);
    assert.match(continued('      INLINE', '      HL|T', '      FINI'), /Only a FORTRAN statement/);
    assert.match(continued("      STOP 'A", '     1B|C', "     2D'"), /would change a text constant/);
  });

  const text = fc.string({ unit: fc.constantFrom(..."AH1 ',)!"), minLength: 1, maxLength: 150, size: 'max' });
  const argument = fc.oneof(
    text.map((each) => `${each.length}H${each}`),
    text.map((each) => `'${each.replaceAll("'", "''")}'`),
    fc.constantFrom('X', ' A**2 + 1.5E-3', 'LONGNAME(I, J)'),
    fc.constantFrom('2HA ', "'!'"),
  );
  const call = fc.array(argument, { minLength: 1, maxLength: 8 }).map((all) => `CALL F(${all.join()})`);
  const cardsOf = (statement) =>
    statement.match(/.{1,66}/g).map((each, at) => ((at ? '     1' : '   10 ') + each).trimEnd());

  it('never changes a statement, wherever the cursor is', () =>
    fc.assert(
      fc.property(call, fc.nat(), fc.nat(72), (statement, place, column) => {
        const cards = cardsOf(statement);
        const line = place % cards.length;
        const result = continueLine(cards, line, Math.min(column, cards[line].length));
        fc.pre(typeof result !== 'string');
        assert.deepEqual(meaningOf(cards.toSpliced(line, 1, ...result.lines)), meaningOf(cards));
      }),
      { numRuns: 2000, seed: 1966 },
    ));

  it('makes of any long line the statement that was meant', () =>
    fc.assert(
      fc.property(call, (statement) =>
        assert.deepEqual(
          meaningOf(continueLine([`   10 ${statement}`], 0, 0).lines),
          meaningOf(cardsOf(statement)),
        ),
      ),
      { numRuns: 2000, seed: 1966 },
    ));
});

describe('Toggle Comment Card', () => {
  function toggled(lines, chosen = [...lines.keys()]) {
    const edits = toggleComments(lines, chosen);
    return lines.map((line, at) => {
      const { start, end, text } = edits.get(at) ?? { start: 0, end: 0, text: '' };
      return line.slice(0, start) + text + line.slice(end);
    });
  }

  const LINES = [
    '      X = A',
    '     ! + B',
    'C     NOTE',
    '',
    '10    Y = 1',
    '\tZ = 2',
    '      INLINE',
    'COUNT   HLT',
    ' HLT',
    '      FINI',
  ];

  it('keeps the columns of a card', () => {
    assert.deepEqual(toggled(['   10 X = A', '     1  + B']), ['C  10 X = A', 'C    1  + B']);
    assert.deepEqual(toggled(['c     X = A', '*     Y = B', '      ! Z = C']), [
      '      X = A',
      '      Y = B',
      '      Z = C',
    ]);
  });

  it('makes a comment of every kind of line, and restores it exactly', () => {
    assert.deepEqual(meaningOf(toggled(LINES)), { statements: [], complaints: [] });
    assert.deepEqual(toggled(toggled(LINES)), LINES);
  });

  it('takes a line out of the assembly between INLINE and FINI', () => {
    const [inline] = readCards('', toggled(LINES, [7, 8]).slice(6), new Reporter(false));
    assert.deepEqual(inline.assembly, []);
  });
});

describe('the FORTRAN snippets', () => {
  const filled = ({ body }) => body.replace(/\$\{\d:([^}]*)\}|\$0/g, '$1');
  const loopAt = (lines, line) => filled(snippetsAt(lines, line).find(({ prefix }) => prefix === 'do'));

  it('all compile', () => {
    const snippets = snippetsAt([''], 0);
    assert.equal(snippets.length, 10);
    for (const snippet of snippets) {
      const text = filled(snippet).replace(/(?<!END)$/, '\n      END');
      const { diagnostics } = compileFortran({ modules: [{ path: 'a', text }] });
      assert.deepEqual(
        diagnostics.filter(({ severity }) => severity === 'error'),
        [],
        text,
      );
    }
  });

  it('have the same columns wherever they are begun', () => {
    for (const line of ['do', '   do', '      do', '\tDO', '         d'])
      assert.equal(loopAt([line], 0), '      DO 10 I = 1, N\n      \n   10 CONTINUE', line);
  });

  it("keep the line's number, and take one that is free", () =>
    assert.equal(loopAt(['25    do', '   30 STOP'], 0), '   25 DO 40 I = 1, N\n      \n   40 CONTINUE'));

  it('are not offered within a statement or a comment', () => {
    for (const line of ['      X = do', '     1 do', 'c     do', 'cdo'])
      assert.deepEqual(snippetsAt([line], 0), [], line);
  });
});
