// The assembly listing and the link map.
import { timeText } from '../isa/instructions';
import { fitsWord, hexDigits } from '../isa/numbers';
import { expandedText } from './expanded-text';
import { type AssembledLine, callsAround, type Module, type Program, type ProgramSymbol } from './program';
import { unwrapLabel } from './scope';

const WORDS_A_ROW = 4;

function row(line: string, address: string, words: string, time: string, source: string): string {
  const columns = `${line.padStart(5)}  ${address.padEnd(4)}  ${words.padEnd(19)}  ${time.padStart(7)}`;
  return `${columns}  ${source}`.trimEnd();
}

function valueDigits(value: number | undefined): string {
  if (value === undefined) return '????';
  return fitsWord(value) ? hexDigits(value & 0xffff) : hexDigits(value >>> 0, 8);
}

function symbolDefinedBy(line: AssembledLine): ProgramSymbol | undefined {
  const name = line.statement.label && unwrapLabel(line.statement.label, line);
  return name?.expression.kind === 'symbol' ? name.line.scope.symbol(name.expression.key) : undefined;
}

function rowsOf(line: AssembledLine): string[] {
  const { statement, address, length, instruction, words } = line;
  const mnemonic = statement.signature?.mnemonic ?? '';
  const wordsFrom = (at: number) =>
    words
      .slice(at, at + WORDS_A_ROW)
      .map((word) => hexDigits(word))
      .join(' ');
  const symbol = symbolDefinedBy(line);
  const hasAddress = length > 0 || symbol?.kind === 'label' || mnemonic === 'ORG';
  const rows = [
    row(
      `${callsAround(line).length > 0 ? '+' : ''}${statement.line + 1}`,
      hasAddress ? hexDigits(address) : '',
      symbol && mnemonic === 'EQU' ? `= ${valueDigits(symbol.value)}` : wordsFrom(0),
      instruction && words[0] !== undefined ? timeText(instruction, words[0]) : '',
      expandedText(line),
    ),
  ];
  // The words of a RES are all alike, so one row shows them.
  for (let at = WORDS_A_ROW; mnemonic !== 'RES' && at < words.length; at += WORDS_A_ROW) {
    rows.push(row('', hexDigits(address + at), wordsFrom(at), '', ''));
  }
  return rows;
}

function symbolRow({ name, value, kind, location }: ProgramSymbol, module: Module): string {
  const place = `${location.file === module.file ? '' : `${location.file}:`}${location.line + 1}`;
  return `${name.padEnd(16)}  ${valueDigits(value)}   ${kind.padEnd(8)}  ${module.isObject ? '' : place}`.trimEnd();
}

function moduleListing(module: Module): string {
  const lines = module.lines.at(-1)?.statement.text === '' ? module.lines.slice(0, -1) : module.lines;
  let file = module.file;
  const rows = lines.flatMap((line) => {
    // A heading names the file whenever an include starts or ends.
    if (line.file === file || callsAround(line).length > 0) return rowsOf(line);
    file = line.file;
    return [`-----  ${file}`, ...rowsOf(line)];
  });
  const symbols = [...module.symbols].sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    ...(module.isObject ? [] : [row('Line', 'Addr', 'Words', 'Time us', 'Source'), ...rows, '']),
    'Symbol            Value  Kind      Line',
    ...symbols.map(([, symbol]) => symbolRow(symbol, module)),
    '',
  ].join('\n');
}

export function listing({ modules }: Pick<Program, 'modules'>): string {
  return modules
    .map(
      (module) =>
        (modules.length > 1 ? `Module ${module.name}, ${module.file}\n` : '') + moduleListing(module),
    )
    .join('\n');
}

/** Where each module and common block lies, and the names that the modules offer. */
export function linkMap({ modules, commons, start }: Program): string {
  const area = (from: number, to: number, what: string) =>
    `${hexDigits(from)}  ${hexDigits(to - 1)}  ${`${to - from}`.padStart(5)}  ${what}`;
  const areas = modules.flatMap((module) => {
    const kind = `${module.isAbsolute ? 'absolute' : 'relocatable'}${module.isObject ? ', object' : ''}${module.fromLibrary ? ', library' : ''}`;
    return module.spans
      .filter(([from, to]) => to > from)
      .map(([from, to]) => area(from, to, `${module.name} (${kind}) ${module.file}`));
  });
  const names = modules.flatMap(({ exports, symbols, name }) =>
    [...exports].map((key) => `${key.padEnd(16)}  ${valueDigits(symbols.get(key)?.value)}   ${name}`),
  );
  return [
    'From  To    Words  Module',
    ...[
      ...areas,
      ...commons
        .filter(({ length }) => length > 0)
        .map(({ address, length, name }) => area(address, address + length, `${name} (common)`)),
    ].sort(),
    '',
    'Symbol            Value  Module',
    ...names.sort(),
    '',
    `Start ${start === undefined ? 'none' : hexDigits(start)}`,
    '',
  ].join('\n');
}
