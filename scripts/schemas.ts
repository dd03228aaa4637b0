// The schemas of launch.json, modcomp.json and the settings, from the tables that the code reads.
import { WARNINGS } from '../core/assembler/warnings';
import { FORTRAN_WARNINGS } from '../core/fortran/diagnostics';
import { DEFAULT_OPTIONS } from '../core/fortran/options';
import { LARGEST_UNIT, UNIT_DEVICES } from '../core/fortran/units';
import { type Setting, SETTINGS } from '../core/system/configuration';
import { DRIVES } from '../host/media/drives';

function settingSchema({ description, default: initially, choices }: Setting): object {
  const value = typeof initially === 'boolean' ? { type: 'boolean' } : { enum: choices };
  return {
    description,
    default: initially,
    ...(Array.isArray(initially) ? { type: 'array', items: value } : value),
  };
}

const NUMBERED_DRIVE = '^(tape|fasttape|disc|fixeddisc)[0-3]$';

const IMAGE = {
  type: ['string', 'object'],
  required: ['path'],
  additionalProperties: false,
  properties: {
    path: { type: 'string' },
    writable: { type: 'boolean', description: 'Let the program write on the image.', default: false },
  },
};

const mapValues = <From, To>(record: Readonly<Record<string, From>>, convert: (value: From) => To) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));

const flag = (description: string, initially: boolean) => ({
  type: 'boolean',
  default: initially,
  description,
});

const FORTRAN_SCHEMAS = {
  fortran: {
    type: 'object',
    description: 'The settings of the FORTRAN compiler.',
    additionalProperties: false,
    properties: {
      optimize: flag(
        'Optimise the code. Without this setting, debugging and coverage do not.',
        DEFAULT_OPTIONS.optimize,
      ),
      checks: flag('Check each subscript against its bounds as the program runs.', DEFAULT_OPTIONS.checks),
      strict: flag('Warn of all that is not in the 1966 standard.', DEFAULT_OPTIONS.strict),
      integer: {
        enum: [2, 4],
        description: 'The bytes in a plain INTEGER or LOGICAL.',
        default: DEFAULT_OPTIONS.integer,
      },
    },
  },
  units: {
    type: 'object',
    description: `The device of each FORTRAN unit, from 0 to ${LARGEST_UNIT}. Units 5 and 6 are otherwise the console.`,
    propertyNames: { pattern: '^\\d{1,5}$' },
    additionalProperties: { anyOf: [{ enum: UNIT_DEVICES }, { type: 'string', pattern: NUMBERED_DRIVE }] },
    default: { 6: 'printer' },
  },
};

export const LAUNCH_SCHEMAS = {
  ...FORTRAN_SCHEMAS,
  switches: {
    type: ['integer', 'string'],
    description: 'The switch register, R0: a number, or text such as "#00FF".',
    default: 0,
  },
  second: { type: 'string', description: "The assembly source for a III/70's second processor." },
  machine: {
    type: 'object',
    description: 'The model, memory and options. The default is a III/15 with 64K and every option.',
    additionalProperties: false,
    properties: mapValues<Setting, object>(SETTINGS, settingSchema),
  },
  attach: {
    type: 'object',
    description: 'Files for devices. A device is fitted when it has a file.',
    additionalProperties: false,
    properties: mapValues(DRIVES, ({ role, description }) => ({
      description,
      ...(role === 'image' ? IMAGE : { type: 'string' }),
    })),
    patternProperties: {
      [NUMBERED_DRIVE]: IMAGE,
      '^line([12]?\\d|3[01])(out)?$': { type: 'string' },
    },
  },
};

const PATHS = (description: string) => ({ type: 'array', items: { type: 'string' }, description });
export const WARNING_SWITCHES = mapValues<string, object>(
  { ...WARNINGS, ...FORTRAN_WARNINGS },
  (description) => flag(description.replace(/\.?$/, '.'), true),
);

export const PROJECT_SCHEMA = {
  type: 'object',
  allowComments: true,
  allowTrailingCommas: true,
  additionalProperties: false,
  properties: {
    $schema: { type: 'string' },
    programs: {
      type: 'array',
      description: 'The programs that have several modules, or a machine, media or switches of their own.',
      items: {
        type: 'object',
        required: ['modules'],
        additionalProperties: false,
        properties: {
          modules: PATHS('Its sources and object files, in the order in which they are placed.'),
          ...LAUNCH_SCHEMAS,
        },
      },
    },
    includePaths: PATHS('Folders in which INCLUDE looks after the folder of the file that has it.'),
    libraries: PATHS(
      'Sources and object libraries, whose modules are linked into a program only if it uses a name that they offer.',
    ),
    machine: LAUNCH_SCHEMAS.machine,
    ...FORTRAN_SCHEMAS,
    warnings: { type: 'object', additionalProperties: false, properties: WARNING_SWITCHES },
  },
};
