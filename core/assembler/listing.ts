// The assembly listing: each line with its address, words and time, then the symbols.
import { timeText } from '../isa/instructions';
import { fitsWord, hexDigits } from '../isa/numbers';
import type { AssembledLine, Program, ProgramSymbol } from './program';

const WORDS_A_ROW = 4;

function row(line: string, address: string, words: string, time: string, source: string): string {
  const columns = `${line.padStart(5)}  ${address.padEnd(4)}  ${words.padEnd(19)}  ${time.padStart(7)}`;
  return `${columns}  ${source}`.trimEnd();
}

function valueDigits(value: number | undefined): string {
  if (value === undefined) return '????';
  return fitsWord(value) ? hexDigits(value & 0xffff) : hexDigits(value >>> 0, 8);
}

function rowsOf(
  { statement, address, length, instruction, words }: AssembledLine,
  program: Program,
): string[] {
  const mnemonic = statement.signature?.mnemonic;
  const wordsFrom = (at: number) =>
    words
      .slice(at, at + WORDS_A_ROW)
      .map((word) => hexDigits(word))
      .join(' ');
  const equated = mnemonic === 'EQU' ? program.symbols.get(statement.label?.key ?? '') : undefined;
  const hasAddress =
    mnemonic !== 'EQU' && (length > 0 || statement.label !== undefined || mnemonic === 'ORG');
  const rows = [
    row(
      `${statement.line + 1}`,
      hasAddress ? hexDigits(address) : '',
      equated ? `= ${valueDigits(equated.value)}` : wordsFrom(0),
      instruction && words[0] !== undefined ? timeText(instruction, words[0]) : '',
      statement.text,
    ),
  ];
  // The words of a RES are all alike, so one row shows them.
  for (let at = WORDS_A_ROW; mnemonic === 'DFC' && at < words.length; at += WORDS_A_ROW) {
    rows.push(row('', hexDigits(address + at), wordsFrom(at), '', ''));
  }
  return rows;
}

function symbolRow({ name, value, kind, location }: ProgramSymbol): string {
  return `${name.padEnd(16)}  ${valueDigits(value)}   ${kind.padEnd(8)}  ${location.line + 1}`;
}

export function listing(program: Program): string {
  const lines = program.lines.at(-1)?.statement.text === '' ? program.lines.slice(0, -1) : program.lines;
  const symbols = [...program.symbols].sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    row('Line', 'Addr', 'Words', 'Time us', 'Source'),
    ...lines.flatMap((line) => rowsOf(line, program)),
    '',
    'Symbol            Value  Kind      Line',
    ...symbols.map(([, symbol]) => symbolRow(symbol)),
    '',
  ].join('\n');
}
