// The librarian of the batch system, on the bare machine.
import assert from 'node:assert/strict';
import { bareLibrary } from '../support/object-linking';
import { moduleFrom } from '../support/objects';
import {
  modulesIn,
  objectRecords,
  runSystemProgram,
  systemProgram,
  textRecords,
} from '../support/system-programs';

const routine = (name, version) =>
  moduleFrom(` PGM ${name}\n INT E${name}\nE${name} DFC ${version},E${name}`);
const [A, B, C] = ['A', 'B', 'C'].map((name) => routine(name, 1));
const [NEW_B, X, Y] = ['B', 'X', 'Y'].map((name) => routine(name, 2));

function librarian(commands, { old = objectRecords([A, B, C]), job = [X, NEW_B, Y] } = {}) {
  const files = { 1: old, 3: objectRecords(job, 80), 5: textRecords(commands.split('|')) };
  const { printed, hasFailed, unit } = runSystemProgram(systemProgram('librarian'), files);
  return { printed, hasFailed, library: modulesIn(unit(2)), job: modulesIn(unit(3)) };
}

describe('the librarian', function () {
  this.timeout(120_000);
  before(() => {
    systemProgram('librarian');
  });

  for (const [behaviour, commands, expected] of [
    ['adds new modules at the front, and replaces old ones in their places', 'ADD', [X, Y, A, NEW_B, C]],
    ['adds only those that are named', 'add y, x', [Y, X, A, B, C]],
    ['deletes', 'DELETE A C', [B]],
    ['deletes every module', 'D A,B,C', []],
    ['obeys its commands in order', 'ADD X|DELETE B,X|* comment|ADD Y,B|ADD Y', [Y, NEW_B, A, C]],
  ] as const) {
    it(behaviour, () => {
      const { library, job, hasFailed, printed } = librarian(commands);
      assert.deepEqual(
        { library, job, hasFailed },
        { library: expected, job: [X, NEW_B, Y], hasFailed: false },
        printed,
      );
    });
  }

  it('makes a new library', () => {
    assert.deepEqual(librarian('ADD', { old: [] }).library, [X, NEW_B, Y]);
  });

  it("extracts modules by adding them to the job's, and keeps them in the library", () => {
    for (const given of [[], [X, Y]]) {
      const { library, job } = librarian('EXTRACT C,A', { job: given });
      assert.deepEqual({ library, job }, { library: [A, B, C], job: [...given, A, C] });
    }
  });

  it('lists the new library, and knows a module without a name by the first that it offers', () => {
    const names = Array.from({ length: 9 }, (_, n) => `NAME${n}`);
    const unnamed = { ...moduleFrom(` INT ${names.join()}\n${names.join(' HLT\n')} HLT`), name: '' };
    const job = [unnamed, moduleFrom(' PGM LONGERNAME\n HLT'), NEW_B];
    assert.equal(
      librarian('LIST|ADD NAME0,LONGERNAME,B|DELETE A', { job }).printed,
      `LIST
ADD NAME0,LONGERNAME,B
  Added NAME0
  Added LONGER
  Replaced B
DELETE A
NAME0     NAME0   NAME1   NAME2   NAME3   NAME4   NAME5   NAME6   NAME7
          NAME8
LONGER
B         EB
C         EC
Modules before:    3   After:    4
`,
    );
  });

  it("copies the system's library unchanged", () => {
    const old = objectRecords(bareLibrary());
    assert.deepEqual(librarian('', { old }).library, modulesIn(old));
  });

  for (const [commands, cause, job] of [
    ['REMOVE A', 'the commands are ADD, DELETE, EXTRACT and LIST'],
    ['DELETE', 'the name of a module is needed at column  7'],
    ['DELETE A,,B', 'the name of a module is needed at column 10'],
    ['DELETE X', 'the library has no module X'],
    ['EXTRACT X', 'the library has no module X'],
    ['ADD A', 'the job has no module A'],
    ['LIST A', 'LIST takes no names'],
    ['ADD', 'the job has no modules to add', []],
    ['ADD X', 'the job has two modules named X', [X, X]],
    [
      'ADD',
      "give a name by PGM to the module that is the job's number   1",
      [{ ...moduleFrom(' HLT'), name: '' }],
    ],
  ] as [string, string, (typeof A)[]?][]) {
    it(`says that ${cause}, and writes nothing`, () => {
      const { printed, hasFailed, library } = librarian(commands, { job });
      assert.deepEqual(
        { printed, hasFailed, library },
        {
          printed: `${commands}\nError: ${cause}\nThe library stays as it was.\n`,
          hasFailed: true,
          library: [],
        },
      );
    });
  }

  it('refuses a damaged library, and one with too many modules', () => {
    const damaged = objectRecords([A, B]).map((bytes, n) => (n === 1 ? bytes.with(9, 1) : bytes));
    const { printed, hasFailed } = librarian('', { old: damaged });
    assert.ok(hasFailed);
    assert.match(
      printed,
      /^Error: a damaged record has a wrong checksum\n +on unit 1, module +2, record +1,/,
    );
    const old = objectRecords(Array(2001).fill(A));
    assert.match(librarian('', { old }).printed, /^Error: the table of modules is full/);
  });
});
