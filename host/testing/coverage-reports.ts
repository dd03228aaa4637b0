// Coverage as an LCOV trace file, and as a table for people.
import path from 'node:path';
import { type CoverageMeter, type LineCoverage, talliesOf, type Tally } from '../../core/analysis/coverage';
import { plainText } from '../../core/assembler/tests/text-pattern';
import { isWithin, realPathOf } from '../paths';
import { isNamedAsTests } from './find-tests';
import type { TestSource } from './run-test';

type Files = ReadonlyMap<string, readonly LineCoverage[]>;

/** From the working folder where the file lies within it, and else absolute. */
function nameOf(file: string): string {
  const real = realPathOf(file);
  return isWithin('.', real) ? path.relative('.', real) : real;
}

/** Leaves out files of tests, and shipped software unless that is what is being worked on. */
export function linesUnderTest({ assembly }: TestSource, meter: CoverageMeter): LineCoverage[] {
  const names = new Map<string, string>();
  const { program, plan } = assembly;
  for (const file of [
    ...program.modules.flatMap(({ files }) => [...files.keys()]),
    ...plan.translation.paths,
  ]) {
    const name = nameOf(file);
    const isInstalled = path.isAbsolute(name) || name.split(path.sep).includes('node_modules');
    if (!isNamedAsTests(file) && !(isInstalled && plan.build.shipped?.holds(file))) names.set(file, name);
  }
  return meter.lines.flatMap((line) => {
    const file = names.get(line.file);
    return file === undefined ? [] : { ...line, file };
  });
}

function routineRecords(entries: readonly LineCoverage[], { total, covered }: Tally): string[] {
  const starts = entries.filter(({ routine }) => routine !== undefined);
  if (total === 0) return [];
  return [
    ...starts.map(({ line, routine }) => `FN:${line},${routine}`),
    ...starts.map(({ count, routine }) => `FNDA:${count},${routine}`),
    `FNF:${total}`,
    `FNH:${covered}`,
  ];
}

export function lcovOf(files: Files): string {
  const records = [...files].flatMap(([file, entries]) => {
    const { lines, branches, routines } = talliesOf(entries);
    return [
      'TN:',
      // The format has no way to quote a line end.
      `SF:${file.replace(/[\r\n]/g, '?')}`,
      ...routineRecords(entries, routines),
      ...entries.flatMap(({ line, count, branches }) =>
        Object.values(branches).map((taken, way) => `BRDA:${line},0,${way},${count === 0 ? '-' : taken}`),
      ),
      `BRF:${branches.total}`,
      `BRH:${branches.covered}`,
      ...entries.map(({ line, count }) => `DA:${line},${count}`),
      `LF:${lines.total}`,
      `LH:${lines.covered}`,
      'end_of_record',
    ];
  });
  return records.map((record) => `${record}\n`).join('');
}

/** Rounded down, so that 100% means all. */
function tallyText({ covered, total }: Tally): string {
  return total === 0 ? '-' : `${covered}/${total} ${`${Math.floor((100 * covered) / total)}`.padStart(3)}%`;
}

/** Only compiled languages have routines. */
export function coverageTable(files: Files): string {
  const all = [...files.values()].flat();
  const columns = talliesOf(all).routines.total > 0 ? 3 : 2;
  const row = (cells: string[], name: string) =>
    `${cells
      .slice(0, columns)
      .map((cell) => cell.padStart(16))
      .join('')}  ${name}\n`;
  const rows = [...files, ['In all', all] as const].map(([name, entries]) => {
    const { lines, branches, routines } = talliesOf(entries);
    return row([lines, branches, routines].map(tallyText), plainText(name));
  });
  return row(['Lines', 'Branches', 'Routines'], 'File') + rows.join('');
}
