// CSV as spreadsheets write it and people type it. csv-parse makes an error object for each row that is shorter
// than the first, as a stimulus's often are, and took a minute over a million of them.
import { MediumError } from '../../core/media/medium';

export interface CsvRecord {
  readonly cells: readonly string[];
  /** Where it ends, from 1. */
  readonly line: number;
}

/** The index of the quote that ends a cell, passing over doubled ones; -1 if there is none. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** The records that are not blank. Lines end in LF, and blanks around a cell are dropped. */
export function parseCsv(text: string, delimiter: string): CsvRecord[] {
  const unquoted = new RegExp(`[^${delimiter}\n]*`, 'y');
  const records: CsvRecord[] = [];
  let cells: string[] = [];
  let at = 0;
  const readToDelimiter = (): string => {
    unquoted.lastIndex = at;
    const [piece = ''] = unquoted.exec(text) ?? [];
    at += piece.length;
    return piece.trim();
  };
  for (let line = 1; at <= text.length; at++) {
    const start = at;
    let cell = readToDelimiter();
    if (cell.startsWith('"')) {
      const first = text.indexOf('"', start) + 1;
      const end = closingQuote(text, first);
      at = end + 1;
      if (end < 0 || readToDelimiter() !== '')
        throw new MediumError(`line ${line}: a cell's quotes are not closed, or have text after them`);
      cell = text.slice(first, end).replaceAll('""', '"');
      line += cell.split('\n').length - 1;
    }
    cells.push(cell);
    if (text[at] === delimiter) continue;
    if (cells.some(Boolean)) records.push({ cells, line });
    cells = [];
    line++;
  }
  return records;
}
