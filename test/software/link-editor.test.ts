// The link editor of the batch system, on the bare machine. The host's linker says what a program should be.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { externalsOf, isSelfContained } from '../../core/media/object/module';
import { wordsOfName } from '../../core/media/object/names';
import { END_OF_FILE, recordsOf } from '../../core/media/object/records';
import { cards, linked, runProgram } from '../support/fortran';
import { bareLibrary, fortranModules, linkedOnHost } from '../support/object-linking';
import { MAI, moduleFrom, SUB } from '../support/objects';
import { randomItems } from '../support/random-modules';
import {
  modulesIn,
  objectRecords,
  runSystemProgram,
  systemProgram,
  textRecords,
} from '../support/system-programs';
import { seeded } from './random';

const PROGRAMS = 40 * Number(process.env.MODCOMP_FUZZ ?? 1);
const MAIN = ' PGM MAIN\nGO HLT\n END GO';

function linkRecords(job, library = []) {
  const { printed, hasFailed, unit } = runSystemProgram(systemProgram('linker'), { 3: job, 4: library });
  if (hasFailed) return { printed, hasFailed };
  const modules = modulesIn(unit(2));
  assert.equal(modules.length, 1);
  assert.ok(isSelfContained(modules[0]));
  return { printed, hasFailed, module: modules[0], program: linkedOnHost(modules) };
}

const link = (job, library = []) => linkRecords(objectRecords(job), objectRecords(library));
const linkSources = (job, library = []) =>
  link(
    job.map((text) => moduleFrom(text)),
    library.map((text) => moduleFrom(text)),
  );
const imageOf = ({ segments, start }) => ({
  start,
  words: segments.flatMap(({ address, words }) => Array.from(words, (word, n) => `${address + n}: ${word}`)),
});

/** The job's modules, and then those that repeated forward searches take. */
function chosen(job, library) {
  const taken = [...job];
  const isWanted = (name) =>
    taken.some((module) => externalsOf(module).has(name)) && !taken.some(({ offers }) => offers.has(name));
  for (let before; before !== taken.length;) {
    before = taken.length;
    for (const module of library)
      if (!taken.includes(module) && (module.alwaysLoads || [...module.offers.keys()].some(isWanted)))
        taken.push(module);
  }
  return taken;
}

/** The host's linker needs the first declaration of a block to be its longest. */
function withLongestBlocks(modules) {
  const longest = (name) => Math.max(...modules.map(({ commons }) => commons.get(name) ?? 0));
  return modules.map((module) => ({
    ...module,
    commons: new Map(Array.from(module.commons.keys(), (name) => [name, longest(name)])),
  }));
}

describe('the link editor', function () {
  this.timeout(120_000);
  before(() => {
    systemProgram('linker');
    bareLibrary();
  });

  it("gives the host's words for random modules", function () {
    this.timeout(0);
    for (let seed = 0; seed < PROGRAMS; seed++) {
      const random = seeded(`modules ${seed}`);
      const count = 2 + random.below(12);
      const inJob = 1 + random.below(3);
      const records = Array.from({ length: count }, (_, n) =>
        recordsOf(
          randomItems(random, n, count, { starts: n === 0, isAbsolute: random.below(10) === 0 }),
          random.oneOf([8, 80, 256]),
        ),
      );
      const [job, library] = [records.slice(0, inJob).flat(), records.slice(inJob).flat()];
      const { program, printed } = linkRecords(job, library);
      assert.ok(program, `seed ${seed}: ${printed}`);
      const expected = linkedOnHost(withLongestBlocks(chosen(modulesIn(job), modulesIn(library))));
      assert.deepEqual(imageOf(program), imageOf(expected), `seed ${seed}`);
    }
  });

  it("gives the host's words for FORTRAN and its library, and the program runs", () => {
    const text = fs.readFileSync('examples/fortran/pendulum.mcfor', 'utf8');
    const modules = fortranModules(text);
    const { program } = link(modules, bareLibrary());
    assert.deepEqual(imageOf(program), imageOf(linkedOnHost(modules, bareLibrary())));
    assert.equal(runProgram(program).printed, runProgram(linked(text)).printed);
  });

  it('searches a library that is in the worst order, and gives blank common its greatest length', () => {
    const modules = [
      'COMMON K\nK = 7\nCALL FILL\nPRINT 10, K\n10 FORMAT (I3)\nEND',
      'SUBROUTINE FILL\nCOMMON K, L(2000)\nDO 10 I = 1, 2000\n10 L(I) = I\nK = K + L(35)\nEND',
    ].flatMap((text) => fortranModules(cards(text)));
    assert.equal(runProgram(link(modules, bareLibrary().toReversed()).program).printed, '42\n');
  });

  it("takes modules that the vendor's loader was seen to take, with their ends of file", () => {
    const [main, sub] = [MAI, SUB].map((bytes) => modulesIn([bytes]));
    const { program } = linkRecords([...objectRecords(main, 80), END_OF_FILE, SUB, END_OF_FILE]);
    assert.deepEqual(imageOf(program), imageOf(linkedOnHost([...main, ...sub])));
  });

  it("links the resident assembler's modules with the host's, and the program runs", () => {
    const source = ` PGM MAIN
 EXT TWICE
 COMMON SHARED
SEED DFC 21
RESULT RES 1
 ENDC
GO LDM,R2 SEED
 BLM,R15 TWICE
 LDM,R4 RESULT
 HLT
 END GO
 INT TWICE
 EXT KEEP
TWICE ADR,R2,R2
 BRU KEEP
 END`;
    const assembled = runSystemProgram(systemProgram('assembler', { checks: false }), {
      1: textRecords(source.split('\n')),
    });
    const keep = moduleFrom(' INT KEEP\n COMMON SHARED\nALL RES 9\n ENDC\nKEEP STM,R2 ALL+1\n BRX,R15');
    const { program } = linkRecords(assembled.unit(3), objectRecords([keep]));
    assert.equal(runProgram(program).machine.processor.registers.get(4), 42);
  });

  it('links 49,152 words, and no more', () => {
    const { below } = seeded('large');
    const data = Array.from({ length: 6000 }, () => [
      0x800 + below(256),
      ...Array.from({ length: 8 }, () => below(0x10000)),
    ]);
    const large = recordsOf([0x3400, ...wordsOfName('FAR'), 47999, ...data.flat(), 0x7000], 256);
    const job = (words) => [
      ...large,
      ...objectRecords([moduleFrom(` PGM LAST\n EXT FAR\nGO DFC FAR,GO\n RES ${words}\n END GO`)]),
    ];
    const { program, module, printed } = linkRecords(job(1150));
    assert.deepEqual(imageOf(program), imageOf(linkedOnHost(modulesIn(job(1150)))));
    assert.equal(module.end.offset, 49152);
    assert.match(printed, /^Program +FAR +0000 49152$/m);
    assert.equal(
      linkRecords(job(1151)).printed,
      'Error: the program is too large. It passes 49,152 words in the module LAST\n',
    );
  });

  it('prints a map', () => {
    const { printed } = linkSources(
      [
        ' PGM MAIN\n EXT ADD\n INT TEN,GO\nTEN EQU 10\n COMMON SHARED\n RES 16\n ENDC\n DFC 0\nGO BRU ADD\n END GO',
        ' PGM DATA\n RES 300',
      ],
      [' PGM UNUSED\n INT SUB\nSUB HLT', ' PGM ADDER\n INT ADD\nADD HLT'],
    );
    assert.equal(
      printed,
      `Program   MAIN    0000   320
Start     MAIN    0011
Modules   MAIN    0010     3  DATA    0013   300
Library   ADDER   013F     1
Common    SHARED  0000    16
Names     TEN    =000A  GO      0011
`,
    );
  });

  it("warns, and goes on, at a second start, absolute words, and a library's second offer", () => {
    const { printed, program } = linkSources(
      [' PGM MAIN\n INT GO\n EXT B\nGO DFC B\n END GO', ' PGM FIXED\n ORG #5000\nAT HLT\n END AT'],
      [' PGM OTHER\n INT B,GO\nB DFC 1\nGO DFC 2'],
    );
    assert.deepEqual(printed.split('\n').slice(0, 3), [
      'Warning: the monitor cannot load the absolute addresses of FIXED',
      'Warning: the start address is taken from FIXED  and not from MAIN',
      'Warning: GO     is taken from MAIN   and not from OTHER',
    ]);
    assert.equal(program.start, 0x5000);
  });

  for (const [sources, ...errors] of [
    [[], 'there are no modules to link'],
    [
      [' PGM ONE\n INT X\n EXT A,B\nX DFC A,B', ' PGM TWO\n INT X\nX HLT'],
      'X      is defined twice, by ONE    and by TWO',
      'A      is undefined, and is used by ONE',
      'B      is undefined, and is used by ONE',
      'there is no start address. Name one after the END of the main module',
    ],
    [
      [MAIN, ' COMMON A\n RES 40000\n ENDC', ' COMMON B\n RES 40000\n ENDC'],
      'the program is too large. It passes 49,152 words in the common block B',
    ],
  ]) {
    it(`says that ${errors[0].replace(/ +/g, ' ')}`, () => {
      const printed = errors.map((error) => `Error: ${error}\n`).join('');
      assert.deepEqual(linkSources(sources), { printed, hasFailed: true });
    });
  }

  const named = (items) => recordsOf([0xf000, ...wordsOfName('BAD'), ...items], 16);
  const whole = () => named([0x0800, 1, 2, 3, 4, 5, 6, 7, 8, 0x7000]);
  const changed = (at, byte) => whole().map((bytes, n) => (n === 1 ? bytes.with(at, byte) : bytes));
  const many = (count, itemsFor) => Array.from({ length: count }, (_, n) => itemsFor(n)).flat();
  for (const [records, cause, record] of [
    [changed(9, 99), 'a damaged record has a wrong checksum', 2],
    [changed(3, 18), 'a damaged record has a wrong length', 2],
    [changed(0, 0x41), 'this is not a record of an object', 2],
    [whole().toSpliced(1, 1), 'a record is missing or out of sequence', 2],
    [whole().slice(0, 2), 'the file ends in the middle of a module', 3],
    [named([0x0100, 0]), 'the last record of a module has no end item', 1],
    [named([0x7000, 0, 0]), 'a module ends before its last record', 1],
    [named([0xa123, 0x7000]), 'the item #A123 is unknown or out of place', 1],
    [named([0xf000, 0, 0, 0x7000]), 'the item #F000 is unknown or out of place', 1],
    [named([0x4001, 64000, 0, 0x7000]), 'a name is not in CAN code', 2],
    [named([0x9001, 0x7000]), 'an item uses a common block or external that is not declared', 1],
    [named([0x5100, 9, 0, 0x7000]), 'a fill ends in another kind of memory than it begins in', 2],
    [named([0x5080, 0xfffe, 0x0300, 1, 2, 3, 0x7000]), 'a module runs to the end of memory', 2],
    [
      named([0x1001, ...wordsOfName('C'), 2, 0x6801, 2, 0, 0x7000]),
      'a word lies beyond the common block C',
      2,
    ],
    [
      named([...many(201, (n) => [0x1001, n, 0, 1]), 0x7000]),
      'the table of common blocks is full: a program may have 200',
      162,
    ],
    [
      named([...many(3001, (n) => [0x8000, 0x4001, n, 0]), 0x7000]),
      'the table of names is full: a program may have 3,000',
      2402,
    ],
    [
      named([...many(2100, () => [0x4001, 1, 0]), 0x7000]),
      'the table of declarations is full: a module may have 5,800 words of them',
      1201,
    ],
  ]) {
    it(`says where ${cause}`, () => {
      const { printed, hasFailed } = linkRecords([...objectRecords([moduleFrom(MAIN)]), ...records]);
      assert.ok(hasFailed);
      assert.deepEqual(printed.split('\n').slice(-3), [
        `Error: ${cause}`,
        `       on unit 3, module   2, record${String(record).padStart(4)}, name BAD`,
        '',
      ]);
    });
  }

  it('knows the items that the host knows, and no others', () => {
    const declarations = [0x1000, ...wordsOfName('C'), 9, 0x4000, ...wordsOfName('X'), 0x8000];
    // The operands are ends of declarations, so they are harmless to an item that takes fewer.
    for (let high = 0x10; high < 0x100; high += high < 0xa0 ? 1 : 0x11) {
      const records = recordsOf([...declarations, high << 8, 0x8000, 0x8000, 0x8000, 0x7000], 256);
      let isKnown = true;
      try {
        modulesIn(records);
      } catch (error) {
        isKnown = !error.message.includes('is not known');
      }
      const { printed } = runSystemProgram(systemProgram('linker'), { 3: records });
      assert.equal(!printed.includes('is unknown'), isKnown, `${high.toString(16)}: ${printed}`);
    }
  });

  it('takes 500 modules, and no more', () => {
    const job = (count) => [moduleFrom(MAIN), ...Array(count - 1).fill(moduleFrom(' DFC $'))];
    assert.equal(link(job(500)).module.end.offset, 500);
    assert.match(link(job(501)).printed, /^Error: the table of modules is full/);
  });
});
