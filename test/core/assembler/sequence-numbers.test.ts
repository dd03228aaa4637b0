import assert from 'node:assert/strict';
import { formatLine } from '../../../core/assembler/formatter';
import { parseLine } from '../../../core/assembler/parser';
import { assembleText, wordsOf } from '../../support/assembly';

const card = (code, number) => code.padEnd(72) + number;
const messagesOf = (...lines) => assembleText(lines.join('\n')).diagnostics.map(({ message }) => message);
const wordsOfLines = (...lines) => wordsOf(lines.join('\n'));
const isUnclear = (...lines) =>
  assert.match(messagesOf(...lines)[0], /could be code or a card's sequence number/);

/** Writes blanks as tabs wherever two or more reach a tab stop. */
const tabbed = (line, width) =>
  line.replace(new RegExp(`.{${width}}`, 'g'), (part) => part.replace(/ {2,}$/, '\t'));

describe('columns 73-80', () => {
  // Each of STI, the macro, the label and END would take a number as code if it could.
  const CODE = [
    'M       MACRO   N=1',
    '        DFC     N',
    '        ENDM',
    '        STI,3',
    '',
    'L',
    '        M',
    '        END',
  ];
  const NUMBERS = {
    'eight digits': (count) => `${count}`.padStart(8, '0'),
    'a name and digits': (count) => `HELLO${100 + count}`,
    'digits at the left': (count) => `${count + 50}`,
    'digits at the right': (count) => `${count}`.padStart(8),
    'a name, a blank and digits': (count) => `AB  ${1000 + count}`,
  };
  const BLANKS = {
    spaces: (line) => line,
    tabs: (line) => tabbed(line, 8),
    'no-break spaces': (line) => line.replaceAll(' ', '\u00a0'),
    'padding after them': (line) => `${line.padEnd(132)}\t\u00a0`,
    'a tab that was counted as one column': (line) => line.replace(/^ /, '\t'),
    'a page break or fill before the line': (line) => `\f\0\0${line}\x7f`,
  };
  for (const [form, numberOf] of Object.entries(NUMBERS)) {
    for (const [blanks, write] of Object.entries(BLANKS)) {
      it(`are ignored when they hold ${form}, with ${blanks}`, () => {
        const lines = CODE.map((code, line) => write(card(code, numberOf(10 * line + 10))));
        assert.equal(wordsOfLines(...lines), 'EE30 0000 0001');
      });
    }
  }

  it('are ignored where other tab stops or an edit have moved them', () => {
    const lines = CODE.map((code, line) => card(code, NUMBERS['eight digits'](10 * line + 10)));
    for (const move of [
      (line) => tabbed(line, 4),
      (line) => line.replace(/ {3}(?=\d{8})/, ''),
      (line) => line.replace(/(?=\d{8})/, '  '),
    ])
      assert.equal(wordsOfLines(...lines.map(move)), 'EE30 0000 0001');
  });

  it('are ignored on a few lines among many', () => {
    const plain = Array(5).fill(' NOP');
    assert.equal(wordsOfLines(tabbed(card(' STI,3', '00000010'), 8), ...plain).slice(0, 9), 'EE30 0000');
    assert.equal(wordsOfLines(card(' STI,3', '10'), card(' NOP', '20'), ...plain).slice(0, 9), 'EE30 0000');
    assert.equal(wordsOfLines(card(' LDI,2 5', '7'), card('', '3'), ...plain).slice(0, 9), 'ED20 0005');
  });

  it('are ignored after a comment that ends like unfinished code, and where they touch code in a deck', () => {
    const lines = [' NOP first,', '* A =', ' STI,3', `${' DFC'.padEnd(71)}7`, ' HLT done -'];
    assert.equal(
      wordsOfLines(...lines.map((code, line) => card(code, `${10 * line + 10}`))),
      '6600 EE30 0000 0007 0000',
    );
  });

  it('are code when the line needs them', () => {
    assert.equal(wordsOf(card(' LDI,2', '144')), 'ED20 0090');
    assert.equal(wordsOf(`${card(' DFC (1 +', '2')})`), '0003');
    assert.equal(wordsOfLines('VALUE012 EQU 9', card(' DFC 1,', 'VALUE012')), '0001 0009');
    assert.equal(wordsOf(`${' DFC'.padEnd(62)}0b0000000100000011`), '0103');
    const expect = card(' EXPECT R2 ==', '144');
    assert.deepEqual(messagesOf(' TEST "t"', expect, expect, expect, expect, ' ENDT'), []);
    assert.equal(parseLine(expect).arguments[0].end, 75);
  });

  it('never stand in for a missing operand', () => {
    for (const code of [' LDI,2', ' DFC 1,']) {
      assert.equal(messagesOf(card(' NOP', '10'), card(' NOP', '20'), card(code, '00000030')).length, 1);
      assert.equal(messagesOf(card(code, '00000030')).length, 1);
      assert.equal(messagesOf(card(' NOP', '10'), card(' NOP', '20'), card(code, '30')).length, 1);
    }
  });

  it('are refused when both readings make sense', () => {
    isUnclear(card(' STI,3', '5'));
    isUnclear(tabbed(card(' STI,3', '5'), 8));
    isUnclear('M MACRO N=1', ' DFC N', ' ENDM', card(' M', '5'));
    isUnclear('M MACRO N=1', ' DFC N', ' ENDM', card('M', '5'));
    isUnclear(`${' DFC'.padEnd(70)}1,00000030`);
    isUnclear(`${' STI,3'.padEnd(66)}00000030`);
    const deck = [card(' NOP', '00000010'), card(' NOP', '00000020')];
    isUnclear(...deck, `${' DFC'.padEnd(70)}1234`);
    isUnclear(...deck, card(' STI,3', '5'));
    isUnclear(deck[0], card(' STI,3', '144'), deck[1]);
  });

  it('come with a fix for each reading', () => {
    const line = card(' STI,3', '5');
    const fixed = parseLine(line).problems[0].fixes.map(
      ({ start, end, text }) => line.slice(0, start) + text + line.slice(end),
    );
    assert.deepEqual(fixed.map(wordsOf), ['EE30 0000', 'EE30 0005']);
  });

  it('are left in place by the formatter', () => {
    const line = tabbed(card(' STI,3', '00000010'), 8);
    assert.equal(formatLine(parseLine(line)), line);
  });
});
