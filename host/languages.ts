// Which language a source is in, and the settings of the FORTRAN compiler as users give them.
import path from 'node:path';
import { DEFAULT_OPTIONS, type FortranOptions } from '../core/fortran/options';
import { isUnitDevice, LARGEST_UNIT, UNIT_DEVICES, type UnitBindings } from '../core/fortran/units';
import { isRecord } from './json';
import { UserError } from './user-error';

export const LANGUAGES = ['assembly', 'fortran'] as const;
export type LanguageName = (typeof LANGUAGES)[number];

export const FORTRAN_ENDINGS = ['.mcfor', '.for', '.ftn', '.f'];

/** A job deck is in no language that is translated: the batch system reads it from the card reader. */
export const DECK_ENDING = '.mcjob';

export const isNamedAsDeck = (file: string): boolean => path.extname(file).toLowerCase() === DECK_ENDING;

/** Gives nothing for an ending that is no language's own. Such a file is assembly, unless the user says otherwise. */
export function languageByEnding(file: string): LanguageName | undefined {
  const ending = path.extname(file).toLowerCase();
  return FORTRAN_ENDINGS.includes(ending) ? 'fortran' : ending === '.mcasm' ? 'assembly' : undefined;
}

export const isNamedAsTests = (file: string): boolean =>
  languageByEnding(file) !== undefined && /\.test\.\w+$/i.test(file);

/** `subject` names the option or setting in errors. The command line gives its values as text. */
export function readFortranOptions(subject: string, given: unknown = {}): Partial<FortranOptions> {
  if (!isRecord(given)) throw new UserError(`${subject} must be an object such as {"checks": true}.`);
  const entries = Object.entries(given).map(([key, value]) => {
    if (!Object.hasOwn(DEFAULT_OPTIONS, key))
      throw new UserError(
        `${subject} has no setting "${key}". It takes ${Object.keys(DEFAULT_OPTIONS).join(', ')}.`,
      );
    const choices = key === 'integer' ? [2, 4] : [true, false];
    const choice = choices.find(
      (each) => each === value || (typeof value === 'string' && `${each}` === value.toLowerCase()),
    );
    if (choice === undefined)
      throw new UserError(`${subject}: ${key} is ${choices.join(' or ')}, not ${JSON.stringify(value)}.`);
    return [key, choice] as const;
  });
  return Object.fromEntries(entries);
}

export function readUnits(subject: string, given: unknown = {}): UnitBindings {
  if (!isRecord(given)) throw new UserError(`${subject} must be an object such as {"6": "printer"}.`);
  const units: Record<string, string> = {};
  for (const [unit, device] of Object.entries(given)) {
    if (!/^\d+$/.test(unit) || Number(unit) > LARGEST_UNIT)
      throw new UserError(`${subject}: a unit is 0 to ${LARGEST_UNIT}, not "${unit}".`);
    if (Number(unit) in units) throw new UserError(`${subject}: unit ${Number(unit)} is bound twice.`);
    if (typeof device !== 'string' || !isUnitDevice(device))
      throw new UserError(
        `${subject}: unit ${unit} cannot be bound to ${JSON.stringify(device)}. The devices are ${UNIT_DEVICES.join(', ')}.`,
      );
    units[Number(unit)] = device;
  }
  return units;
}
