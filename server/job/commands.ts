// What the batch monitor takes on a control card. software/batch/cards.mcasm and devices.mcasm are the authority, and a
// test gives the same cards to both.

/** The rest of a card is for its sequence number. */
export const CONTROL_COLUMNS = 72;
export const MOST_LIMIT = 30_000;
export const MOST_UNIT = 12;

const unitsOf = (name: string, controller: string) =>
  ['', '1', '2', '3'].map((unit) => [name + unit, `Unit ${unit || 0} of the ${controller}.`] as const);

const TAPES = new Map([
  ...unitsOf('TAPE', 'tape controller'),
  ...unitsOf('FASTTAPE', 'fast tape controller'),
]);

/** Each with its meaning. */
export const DEVICES: ReadonlyMap<string, string> = new Map([
  ['CARDS', "The job's own cards."],
  ['PRINTER', "The job's listing."],
  ['CONSOLE', 'The console.'],
  ['CARDPUNCH', 'The card punch.'],
  ['NONE', 'Nothing: reading finds the end of the file, and writing is forgotten.'],
  ...TAPES,
]);

export interface Operand {
  readonly name: string;
  readonly kind: 'title' | 'limit' | 'unit' | 'type' | 'file';
  readonly meaning: string;
  /** Those that may stand for a file. Without this list, a device's name is a file's like any other. */
  readonly devices?: readonly string[];
}

export interface Command {
  readonly verb: string;
  readonly effect: string;
  readonly operands: readonly Operand[];
  /** How many of the operands must be given. */
  readonly fewest: number;
  /** Cards that are not control cards may follow. */
  readonly takesData?: boolean;
  /** It needs the job to have modules, or lets later cards assume some. */
  readonly modules?: 'links' | 'provides';
}

const ANY = [...DEVICES.keys()];
const ON_TAPE = [...TAPES.keys()];
const OUTPUTS = ANY.filter((device) => device !== 'CONSOLE' && device !== 'PRINTER');

const file = (name: string, meaning: string, devices?: readonly string[]): Operand => ({
  name,
  kind: 'file',
  meaning,
  devices,
});

const limit = (name: string, meaning: string, usual: number): Operand => ({
  name,
  kind: 'limit',
  meaning: `${meaning}, from 1 to ${MOST_LIMIT}. It is ${usual} unless it is given.`,
});

const revised = (what: string): Operand[] => [
  file('file', `The ${what}. One that does not exist starts empty.`, ANY),
  file('new', 'Where the result goes, if it is not to replace the file.', OUTPUTS),
];

export const COMMANDS: readonly Command[] = [
  {
    verb: 'JOB',
    effect: 'Starts a job with no assignments and no modules.',
    operands: [
      { name: 'name', kind: 'title', meaning: "The job's name in the log." },
      limit('seconds', 'The time limit', 300),
      limit('pages', 'The page limit', 100),
    ],
    fewest: 0,
  },
  {
    verb: 'EDIT',
    effect: "Edits a text file by the line editor's commands on the cards that follow.",
    operands: revised('text file'),
    fewest: 1,
    takesData: true,
  },
  {
    verb: 'ASSEMBLE',
    effect: "Assembles the file, or the cards that follow, and adds the modules to the job's.",
    operands: [file('file', 'The source.', ANY)],
    fewest: 0,
    takesData: true,
    modules: 'provides',
  },
  {
    verb: 'FORTRAN',
    effect: 'Fails the job, since the system has no FORTRAN compiler on it.',
    operands: [file('file', 'The source.', ANY)],
    fewest: 0,
    takesData: true,
    modules: 'provides',
  },
  {
    verb: 'INCLUDE',
    effect: "Adds the modules of an object file to the job's.",
    operands: [file('file', 'The object file.', ON_TAPE)],
    fewest: 1,
    modules: 'provides',
  },
  {
    verb: 'LIBRARY',
    effect: "Changes an object library by the librarian's commands on the cards that follow.",
    operands: revised('library'),
    fewest: 1,
    takesData: true,
    modules: 'provides',
  },
  {
    verb: 'SAVE',
    effect: "Links the job's modules with the file LIBRARY, and keeps the program.",
    operands: [file('name', "The program's name.", OUTPUTS)],
    fewest: 1,
    modules: 'links',
  },
  {
    verb: 'EXECUTE',
    effect: "Runs that program, or links and runs the job's modules. Data may follow.",
    operands: [file('name', 'A program that has been saved.', ON_TAPE)],
    fewest: 0,
    takesData: true,
    modules: 'links',
  },
  {
    verb: 'ASSIGN',
    effect: "Binds a unit to a device or a file, for the job's later programs.",
    operands: [
      { name: 'unit', kind: 'unit', meaning: `A number from 1 to ${MOST_UNIT}.` },
      file('name', 'The device, or the file, which is created if it does not exist.', ANY),
      { name: 'type', kind: 'type', meaning: "The file's type. Without it, a new file is DATA." },
    ],
    fewest: 2,
  },
  { verb: 'DELETE', effect: 'Deletes a file.', operands: [file('file', 'Its name.')], fewest: 1 },
  {
    verb: 'DECK',
    effect: 'Ends the job, and takes further cards from somewhere else.',
    operands: [file('name', 'A text file, a tape, CARDS or CONSOLE.', ['CARDS', 'CONSOLE', ...ON_TAPE])],
    fewest: 1,
  },
];

/** Such as `$EDIT file[,new]`. */
export function syntaxOf({ verb, operands, fewest }: Command): string {
  const parts = operands.map(({ name }, at) => `${at < fewest ? '' : '['}${at > 0 ? ',' : ''}${name}`);
  return `$${verb} ${parts.join('')}${']'.repeat(operands.length - fewest)}`;
}
