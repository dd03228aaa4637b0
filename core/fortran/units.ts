// Binds FORTRAN's units to devices, by a small module that gives the run-time library its table. Only the drivers
// that the table names are linked.
import type { SourceFile } from '../assembler/program';
import { unitDrive } from '../devices/drive-names';
import { Writer } from './output/writer';

/** By unit, a device of `UNIT_DEVICES`. A tape or a disc may have the number of its drive after it. */
export type UnitBindings = Readonly<Record<string, string>>;

export const LARGEST_UNIT = 32767;

const DRIVERS: Readonly<Record<string, string>> = {
  console: 'F$CONSOLE',
  printer: 'F$PRINTER',
  slowprinter: 'F$SLOWPRINTER',
  cards: 'F$CARDS',
  cardpunch: 'F$CPUNCH',
  reader: 'F$READER',
  punch: 'F$PUNCH',
  tape: 'F$TAPE',
  fasttape: 'F$FASTTAPE',
  disc: 'F$DISC',
  fixeddisc: 'F$FIXEDDISC',
};

export const UNIT_DEVICES = Object.keys(DRIVERS);

export const isUnitDevice = (device: string): boolean =>
  Object.hasOwn(DRIVERS, unitDrive(device)?.name ?? device);

export function unitTable(units: UnitBindings): SourceFile {
  const writer = new Writer();
  const rows = Object.entries(units).map(([unit, device]) => {
    const drive = unitDrive(device);
    return { unit, driver: DRIVERS[drive?.name ?? device] ?? '', drive: drive?.unit ?? 0 };
  });
  writer.list('EXT', [...new Set(rows.map(({ driver }) => driver))]);
  writer.operation('COMMON', 'F$UNITS');
  writer.operation('DFC', 'UNITS$');
  writer.operation('ENDC');
  writer.mark('UNITS$');
  for (const { unit, driver, drive } of rows) writer.operation('DFC', [unit, driver, drive].join());
  writer.operation('DFC', '-1');
  return { path: 'units', text: writer.lines.join('\n') };
}
