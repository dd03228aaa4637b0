// The line editor of the batch system, on the bare machine.
import assert from 'node:assert/strict';
import { linesIn, runSystemProgram, systemProgram, textRecords } from '../support/system-programs';
import { seeded } from './random';

const OLD = ['ONE', 'TWO  ', '', 'four and four', 'FIVE'];
const WARNING = '       The edit will fail unless SAVE ends it.\n';
const ABANDONED = 'The edit is abandoned, and the old text stays.\n';

function edit(commands, old = OLD) {
  const lines = Array.isArray(commands) ? commands : commands.split('|');
  const result = runSystemProgram(systemProgram('editor'), { 1: textRecords(old), 5: textRecords(lines) });
  return { ...result, text: linesIn(result.unit(2)) };
}

describe('the line editor', function () {
  this.timeout(120_000);
  before(() => {
    systemProgram('editor');
  });

  for (const [behaviour, commands, expected] of [
    ['copies a text exactly', '', OLD],
    [
      'inserts at the start, within and at the end',
      'INSERT 2|B|.|INSERT 0|A|.|INSERT|C|D',
      ['A', 'ONE', 'TWO  ', 'B', ...OLD.slice(2), 'C', 'D'],
    ],
    ['keeps the old numbers, in any order', 'DELETE 4|DELETE 1,2|INSERT 4|X', ['', 'X', 'FIVE']],
    [
      'replaces a range, and lets its first number be used again',
      'REPLACE 2,4|P|Q|.|CHANGE 2/P/R/|DELETE 2+1',
      ['ONE', 'R', 'FIVE'],
    ],
    ['replaces with nothing', 'REPLACE 1,4|.', ['FIVE']],
    ['addresses new lines, and the last', 'D 1,4|I 0|A|B|C|.|D 0+1|I 0+1|D|.|D *|R *|E', ['B', 'D', 'E']],
    [
      'changes every occurrence, and nothing that it has put in',
      'CHANGE /four/fourfour/|C 1,2 "O""',
      ['NE', 'TW  ', '', 'fourfour and fourfour', 'FIVE'],
    ],
    ['takes lower case, tabs, comments and short words', '* note|\t del\t1 , 4 ||li', ['FIVE']],
    [
      'takes numbered cards',
      ['R 1,5'.padEnd(72) + 'EDIT0010', 'NEW'.padEnd(80), '.'.padEnd(72) + 'EDIT0030'],
      ['NEW'],
    ],
    [
      'takes a line that only begins with a full stop',
      'R 1,5|.LOOP HOP .LOOP| .|',
      ['.LOOP HOP .LOOP', ' .', ''],
    ],
    ['reads no further than SAVE', 'D 1,4|SAVE|D 5', ['FIVE']],
  ] as const) {
    it(behaviour, () => {
      const { text, hasFailed, printed } = edit(commands);
      assert.deepEqual({ text, hasFailed }, { text: expected, hasFailed: false }, printed);
    });
  }

  it('makes a new file', () => {
    assert.deepEqual(edit('LIST|INSERT|FIRST', []).text, ['FIRST']);
  });

  it('lists, finds and shows what it changes', () => {
    assert.equal(
      edit('I 1|NEW|.|D 3|LIST 1,4|FIND /E/|FIND /six/|CHANGE /and/or/').printed,
      `I 1
D 3
LIST 1,4
        1  ONE
      1+1  NEW
        2  TWO
        4  four and four
FIND /E/
        1  ONE
      1+1  NEW
        5  FIVE
FIND /six/
The text is not found.
CHANGE /and/or/
        4  four or four
Lines before the edit:    5   After it:    5
`,
    );
  });

  it('keeps and lists a line of 256 characters, and refuses to make it longer', () => {
    const long = `A${'-'.repeat(254)}Z`;
    const { text, printed } = edit('C /A/B/|C /Z/ZZ/|C /B/BB/|SAVE', [long]);
    assert.deepEqual(text, [long.replace('A', 'B')]);
    assert.ok(printed.replaceAll('\n', '').includes(text[0]));
    assert.equal(printed.match(/Error: that line would have more than 256 characters/g).length, 2);
  });

  for (const [commands, cause] of [
    ['DELETED 1', 'the commands are INSERT, DELETE, REPLACE, LIST, FIND, CHANGE, SAVE and QUIT'],
    ['DELETE', 'a line number is needed at column  7'],
    ['DELETE 6', 'there is no such line. The old text has    5'],
    ['DELETE 65537', 'there is no such line. The old text has    5'],
    ['DELETE 2+1', 'there is no such line. The new ones after    2 number    0'],
    ['DELETE 0', 'there is no line 0'],
    ['DELETE 3,2', 'the range ends before it begins'],
    ['DELETE 1 2', 'the command should end before column 10'],
    ['D 1,3|D 2', 'those lines have been deleted already'],
    ['CHANGE /ONE/TWO', 'write the texts as /old/new/, within column 72'],
    ['FIND ONE', 'write the text as /text/, within column 72'],
    ['CHANGE //X/', 'the text to look for is empty'],
    ['CHANGE 2/ONE/X/', 'the text to change is not found'],
  ]) {
    it(`fails at ${commands}, and writes nothing`, () => {
      const { printed, hasFailed, text } = edit(commands);
      assert.deepEqual(
        { printed, hasFailed, text },
        {
          printed: `${commands.replace('|', '\n')}\nError: ${cause}\n${WARNING}${ABANDONED}`,
          hasFailed: true,
          text: [],
        },
      );
    });
  }

  it('does not obey the lines of a refused command, and lets SAVE keep the rest', () => {
    const { text, hasFailed } = edit('INSERT 9|DELETE 5|.|DELETE 1,4|SAVE');
    assert.deepEqual({ text, hasFailed }, { text: ['FIVE'], hasFailed: false });
  });

  it('fails at QUIT', () => {
    const { text, hasFailed } = edit('DELETE 1|QUIT');
    assert.deepEqual({ text, hasFailed }, { text: [], hasFailed: true });
  });

  it('takes 8,000 lines, and says when its tables are full', () => {
    const old = Array.from({ length: 8000 }, (_, n) => `L${n}`);
    const { text, printed } = edit('D 2,7999|I|X|.|SAVE', old);
    assert.deepEqual(text, ['L0', 'L7999']);
    assert.match(printed, /Error: the table of lines is full/);
    assert.match(edit('', [...old, 'X']).printed, /^Error: the old text has more than 8,000 lines\n$/);
    const inserting = (count) => edit(['I', ...Array(count).fill('X'.repeat(198))]);
    assert.equal(inserting(220).hasFailed, false);
    assert.match(inserting(221).printed, /Error: the store for new text is full/);
  });

  it('works at the console', () => {
    const { unit, printed } = runSystemProgram(
      systemProgram('editor', { typed: true }),
      { 1: textRecords(OLD) },
      'r 1,5\nhello\n\n.\nc /l/L/\nsave\n',
    );
    assert.deepEqual(linesIn(unit(2)), ['heLLo', ''], printed);
  });

  it('agrees with a model on random edits', () => {
    const { below } = seeded('edits');
    for (let round = 0; round < 10; round++) {
      const old = Array.from({ length: 30 }, (_, n) => `A${n}A`);
      // The model keeps each line with its old number, if it has one.
      const lines = old.map((text, n) => ({ number: n + 1, text }));
      const placeOf = (number) => lines.findIndex((line) => line.number === number);
      const commands = Array.from({ length: 25 }, (_, step) => {
        const first = 1 + below(27);
        const last = first + below(4);
        const range = lines.slice(placeOf(first), placeOf(last) + 1);
        const live = range.filter(({ text }) => text !== undefined);
        const kind = live.length === 0 ? 0 : below(4);
        const added = Array.from({ length: 1 + below(3) }, (_, n) => ({ number: 0, text: `A${step}.${n}` }));
        const input = [...added.map(({ text }) => text), '.'];
        if (kind === 1) {
          for (const line of live) line.text = line.text.replaceAll('A', 'bA');
          return [`C ${first},${last}/A/bA/`];
        }
        if (kind > 1) for (const line of range) line.text = undefined;
        if (kind === 2) return [`D ${first},${last}`];
        if (kind === 3) range[0].text = added.shift().text;
        lines.splice(placeOf(first) + 1, 0, ...added);
        return [kind === 0 ? `I ${first}` : `R ${first},${last}`, ...input];
      });
      assert.deepEqual(
        edit(commands.flat(), old).text,
        lines.flatMap(({ text }) => text ?? []),
      );
    }
  });
});
