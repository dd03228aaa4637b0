// Each reader gives a result that can be used, or a refusal in words. Anything else that is thrown fails.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import {
  assemble,
  disassembleImage,
  errorsOf,
  formatDiagnostic,
  linkMap,
  listing,
  loadObject,
  Machine,
  MediumError,
  objectFile,
  objectOf,
  parseDeck,
  parsePack,
  parseReel,
  readObjectFile,
  Reel,
  writeObjectFile,
} from '../../core';
import { SIGNATURES } from '../../core/assembler/operations';
import { sharedNamesOf } from '../../core/assembler/shared-names';
import { machineWarnings } from '../../core/assembler/warnings';
import { PERIPHERALS } from '../../core/devices/settings';
import { configure } from '../../core/system/configuration';
import { cardLine } from '../../core/media/deck';
import { bytesOfWords } from '../../core/media/medium';
import { FILE_MARK } from '../../core/media/reel';
import { loadTarget } from '../../debugger/debuggee';
import { evaluateText, valueText } from '../../debugger/expressions';
import { readLaunchArguments } from '../../debugger/launch-arguments';
import { parseStimulus } from '../../host/media/stimulus';
import { parseProject } from '../../host/project';
import { parseSnapshot, snapshotBytes } from '../../host/snapshot-file';
import { sourcesUnder } from '../../host/testing/find-tests';
import { sourceOf } from '../../host/files';
import { UserError } from '../../host/user-error';
import { file, MAI, SUB } from '../support/objects';
import { damaged, evenly, fuzz } from './fuzz';
import { exercise, machineFrom, recipes } from './random-machines';

const BOTH = ['read', 'refused'];
const textOf = (file) => fs.readFileSync(file, 'utf8');
const oneOf = (words) => fc.noBias(fc.constantFrom(...words));
const PUNCTUATION = [
  ...'()[],.;:*$#@"\'+-~!?<>=&|^/% \t\n\r\f\x1a\0\\{}',
  'é',
  '\u2028',
  '\ufeff',
  '😀',
  '\ud800',
];
const NUMBERS =
  '0 1 -1 15 16 31 32 255 32768 65535 65536 -32769 4294967296 1e999 1.5E-400 #FFFF # 0x 0b2 50ms 1us'.split(
    ' ',
  );
const INHERITED = ['__proto__', 'constructor', 'toString'];
const someBytes = fc
  .oneof(
    fc.uint8Array({ maxLength: 4 }),
    oneOf([[0, 0, 0, 0], [255, 255, 255, 255], [254, 255, 255, 255], [128], [36, 36]]),
  )
  .map((bytes) => Buffer.from(bytes));

/** What would show that a message was put together from something missing. It may quote the input. */
function assertClear(message, input = '') {
  for (const slip of ['undefined', 'NaN', '[object'])
    assert.ok(!message.includes(slip) || `${input}`.includes(slip), message);
}

/** `use` is not allowed to refuse: what a reader has accepted must work. */
function readOrRefuse(read, use, place = /./) {
  return (input) => {
    let result;
    try {
      result = read(input);
    } catch (error) {
      if (!(error instanceof MediumError || error instanceof UserError)) throw error;
      assert.match(error.message, place);
      if (typeof input === 'string') assertClear(error.message, input);
      return 'refused';
    }
    use(result, input);
    return 'read';
  };
}

describe('the assembler', () => {
  const samples = [
    ...sourcesUnder('examples'),
    'software/calling.mcasm',
    'software/tests/utilities/copy.test.mcasm',
  ].map(textOf);
  const DIRECTIVES = 'TEST ENDT EXPECT HOLDS PRINTS WRITES UNTIL SIGNAL ATTACH MACHINE KEYS LIMIT MARK'.split(
    ' ',
  );
  const names = [...SIGNATURES.map(({ mnemonic }) => mnemonic), ...DIRECTIVES];
  const term = oneOf([
    ...PUNCTUATION,
    ...NUMBERS,
    ...INHERITED,
    ...'A B .L R1 R15 LEN( ISREG( "A" any() level(6) M'.split(' '),
  ]);
  const operand = fc.oneof(oneOf('A B .L 0 1 3 -1 65535 "self" "AB" R2 $ A-B 1.5 50ms N=1'.split(' ')), {
    weight: 1,
    arbitrary: fc.array(term, { maxLength: 5 }).map((terms) => terms.join('')),
  });
  const line = fc
    .tuple(
      oneOf(['', '', '', 'A', 'B', '.L', 'M']),
      fc.oneof(
        oneOf(names),
        oneOf([
          ...DIRECTIVES,
          ...'M MACRO ENDM REPT ENDR IF ELSE ENDIF SET EQU AGO AIF ANOP ORG RES INCLUDE COMMON ENDC INT EXT EXITM'.split(
            ' ',
          ),
        ]),
      ),
      oneOf(' ,'),
      fc.array(operand, { maxLength: 3 }),
    )
    .map(([label, name, separator, operands]) => `${label} ${name}${separator}${operands.join(',')}\n`);

  function check(text) {
    const source = { path: 'fuzzed', text };
    const include = (name) => (name === 'self' ? source : 'No such file.');
    const build = { modules: [source], include };
    const program = assemble(build);
    const lines = text.split(/\r\n|\r|\n/).length;
    for (const diagnostic of [...program.diagnostics, ...machineWarnings(program, configure())]) {
      assert.ok(diagnostic.line >= 0 && diagnostic.line < lines && diagnostic.start <= diagnostic.end);
      assertClear(formatDiagnostic(diagnostic), text);
    }
    const faulty = new Set(errorsOf(program).map((error) => error.line));
    if (faulty.size > 0) {
      // What is left of it reaches the later stages.
      if (text !== '')
        check(
          text
            .split(/\r\n|\r|\n/)
            .filter((_, line) => !faulty.has(line))
            .join('\n'),
        );
      return 'refused';
    }
    assertClear(listing(program) + linkMap(program), text);
    const again = assemble({ path: 'again', text: disassembleImage(program.words, program.start) });
    assert.deepEqual(again.words, program.words);
    return 'read';
  }

  fuzz('takes damaged sources', { runs: 400, outcomes: BOTH }, damaged(samples, fc.oneof(term, line)), check);
  fuzz(
    'takes lines at random',
    { runs: 1000, outcomes: BOTH },
    fc.array(line, { minLength: 1, maxLength: 10 }).map((lines) => lines.join('')),
    check,
  );
});

describe('readers', () => {
  const [debuggee] = loadTarget(readLaunchArguments({ program: 'examples/clock.mcasm' }), {
    print() {},
    warn() {},
  }).threads;
  const expressions = ['[START+1]==R2&&level(6).active', 'signed(PR)/(R3-1)%7<<2', '(1?~$:-"AB")>=@ABC'];
  fuzz(
    'take expressions',
    { runs: 2000, outcomes: BOTH },
    damaged(
      expressions,
      oneOf([...PUNCTUATION, ...NUMBERS, ...INHERITED, 'R0', 'level(', 'LEN(', 'ISREG(', '('.repeat(500)]),
    ),
    readOrRefuse(
      (text) => evaluateText(text, debuggee),
      ({ expression, value }) => assert.ok(Number.isInteger(value), valueText(expression, value)),
      /\(column \d+\)$/,
    ),
  );

  fuzz(
    'take text in any encoding',
    { runs: 1000, outcomes: BOTH },
    damaged([Buffer.from('\ufeff NOP é\n', 'utf16le'), Buffer.from(' NOP é\n')], someBytes),
    readOrRefuse(
      (bytes) => sourceOf('damaged', bytes),
      ({ text }) => assert.ok(!text.includes('\0')),
      /^damaged is /,
    ),
  );

  const objects = ['hello', 'sieve', 'clock'].map((name) => {
    const build = { modules: [{ path: name, text: textOf(`examples/${name}.mcasm`) }] };
    return Buffer.from(objectOf(build, assemble(build)));
  });
  // Damage seldom keeps a checksum, so these records get a true one around items at random.
  const item = fc.oneof(
    evenly(0x10000),
    oneOf([0x8000, 0x5000, 0x5080, 0x5100, 0x51c0, 0x7000, 0x7880, 0x0100, 0x08ff, 0, 0xffff]),
    oneOf([0x1001, 0x2001, 0x3000, 0x3400, 0x4001, 0x6001, 0x6801, 0x6c01, 0x9001, 0x06e4, 0x0e6b, 1, 2]),
  );
  const DECLARATIONS = [0x1001, 0x0e6b, 0, 2, 0x4001, 0x06e4, 0];
  const wellFramed = fc.tuple(fc.boolean(), fc.array(item, { maxLength: 8 })).map(([declares, items]) => {
    const words = [0x0700, 0, 0, 0xf000, 0, 0, ...(declares ? DECLARATIONS : []), ...items, 0x7000];
    words[1] = 2 * words.length;
    words[2] = -words.reduce((sum, word) => sum + word);
    return Buffer.from(bytesOfWords(Uint16Array.from(words)));
  });
  fuzz(
    'take objects',
    { runs: 600, outcomes: BOTH },
    fc.oneof(damaged([...objects, file(MAI, SUB)], someBytes), wellFramed),
    readOrRefuse(
      loadObject,
      ({ segments }) => assert.ok(segments.every(({ address, words }) => address + words.length <= 0x10000)),
      /^byte \d+: .* \(module .+\)$|^Module /,
    ),
  );

  const pairOn = (medium) => writeObjectFile(readObjectFile(file(MAI, SUB)), medium);
  const objectContents = fc.oneof(
    wellFramed,
    damaged(['reader', 'tape', 'disc'].map(pairOn).map(Buffer.from), someBytes),
    damaged([pairOn('cards')], oneOf(['~raw', '0', '7777', '\n', ' ', 'é'])),
  );
  fuzz(
    'take modules on any medium, to link, copy and disassemble',
    { runs: 600, outcomes: ['linked', 'unlinked', 'refused'] },
    fc.tuple(objectContents, fc.boolean()),
    ([content, isLibrary]) => {
      const [given, sub] = [objectFile('given', content), objectFile('sub', file(SUB))];
      const caller = { path: 'caller', text: ' EXT ADD\n BLM,8 ADD\n HLT' };
      const program = assemble(
        isLibrary ? { modules: [caller], libraries: [given] } : { modules: [given], libraries: [sub] },
      );
      for (const diagnostic of program.diagnostics) assertClear(formatDiagnostic(diagnostic));
      assertClear(linkMap(program));
      disassembleImage(program.words.subarray(0, 0x400), program.start, sharedNamesOf(program));
      const outcome = readOrRefuse(
        readObjectFile,
        (modules) => {
          const copy = objectFile('given', writeObjectFile(modules));
          assert.deepEqual(assemble(copy).words, assemble(given).words);
        },
        /^(byte|card|line|tape block) \d+/,
      )(content);
      return outcome === 'refused' ? outcome : errorsOf(program).length > 0 ? 'unlinked' : 'linked';
    },
  );

  const record = (text, isDamaged = false) => ({ bytes: Buffer.from(text), damaged: isDamaged });
  const reel = new Reel(false, [
    record('odd'),
    FILE_MARK,
    record('A longer one', true),
    FILE_MARK,
    FILE_MARK,
  ]);
  fuzz(
    'take tapes',
    { runs: 2000, outcomes: BOTH },
    damaged([Buffer.from(reel.image())], someBytes),
    readOrRefuse(
      (image) => parseReel(image, true),
      (read) => assert.deepEqual(parseReel(read.image(), true).image(), read.image()),
      /^byte \d+: /,
    ),
  );

  fuzz(
    'take discs',
    { runs: 300, outcomes: BOTH },
    damaged([Buffer.alloc(768, 'sector')], someBytes),
    readOrRefuse(
      (image) => parsePack(image, true),
      (pack, image) => {
        const sectors = Array.from({ length: pack.length + 1 }, (_, number) =>
          bytesOfWords(pack.sector(number)),
        );
        assert.deepEqual(Buffer.concat(sectors), Buffer.concat([image, Buffer.alloc(256)]));
      },
      /^byte \d+: /,
    ),
  );

  fuzz(
    'take decks',
    { runs: 1000, outcomes: BOTH },
    damaged(
      [`A card\twith a tab\r\n~raw77770001\n\n${'9'.repeat(80)}\n`],
      oneOf([...PUNCTUATION, '~raw', '8', '7777']),
    ),
    readOrRefuse(
      parseDeck,
      (cards) => assert.deepEqual(parseDeck(cards.map(cardLine).join('')), cards),
      /^line \d+/,
    ),
  );

  const stimuli = [
    textOf('examples/control.csv'),
    '0;relay;511;-2,5\n1;digital;3;#8001\n# note\n2;power;;off\n"3";pulse;15\n4;parity;9;\n',
    'Title\nvalue,time,signal,channel\n1,0,key,\n,0.5,interrupt,31\n7,1,switches,\n,2,console,\n,3,halt,\n',
  ];
  fuzz(
    'take stimuli',
    { runs: 600, outcomes: BOTH },
    damaged(stimuli, oneOf([...PUNCTUATION, ...NUMBERS, ...INHERITED, 'time', 'widerange'])),
    readOrRefuse(
      parseStimulus,
      (inputs) => {
        const machine = new Machine({ configuration: { devices: PERIPHERALS } });
        for (const { time, input } of inputs) {
          assert.ok(Number.isSafeInteger(time) && time >= 0);
          machine.apply(input);
        }
      },
      /^line \d+: /,
    ),
  );

  const projects = [
    textOf('examples/modules/modcomp.json'),
    '{"machine":{"memory":"8K","devices":["disc"]},"warnings":{"overlap":false}}',
  ];
  fuzz(
    'take project files',
    { runs: 1000, outcomes: BOTH },
    damaged(
      projects,
      oneOf([...PUNCTUATION, ...NUMBERS, ...INHERITED, 'null', '[]', '{}', '"machine":', '['.repeat(20_000)]),
    ),
    readOrRefuse(
      (text) => parseProject({ path: 'modcomp.json', text }),
      ({ machine }) => configure(machine),
      /^modcomp\.json: /,
    ),
  );
});

describe('the reader of saved machines', () => {
  const files = fc.sample(recipes, { seed: 1972, numRuns: 16 }).map((recipe) => {
    const { machine } = machineFrom(recipe);
    exercise(machine, 300);
    return snapshotBytes(machine);
  });
  const HEADER = files[0].subarray(0, files[0].indexOf('\n') + 1);
  const check = readOrRefuse(
    (bytes) => parseSnapshot('saved', bytes),
    ({ configuration, state }) => {
      const machine = new Machine({ configuration });
      machine.restore(state);
      exercise(machine, 40_000);
      for (const device of machine.bus.connected) device.report();
      parseSnapshot('saved again', snapshotBytes(machine));
    },
    /^saved /,
  );

  fuzz('takes damaged files', { runs: 60, outcomes: ['refused'] }, damaged(files, someBytes), check);

  // The gzip's checksum stops all such damage, so these change one value of the JSON inside it.
  const placesIn = (value, place = []) =>
    Object.entries(value ?? {}).flatMap(([key, field]) => [
      [...place, key],
      ...(typeof field === 'object' ? placesIn(field, [...place, key]) : []),
    ]);
  const parsed = files.map((file) => JSON.parse(`${gunzipSync(file.subarray(HEADER.length))}`));
  // By kind of field, so that the few counters are not lost among the many voltages.
  const places = parsed.map((content) => {
    const kinds = new Map();
    for (const place of placesIn(content)) {
      const kind = place.join().replace(/,\d+/g, '');
      kinds.set(kind, [...(kinds.get(kind) ?? []), place]);
    }
    return [...kinds.values()];
  });
  const NUMERIC = [0, 1, -1, 0.5, 5, 200, 65536, 1e12, -1e15, 2 ** 52, { $never: '' }];
  const TEXTS = ['', 'relay', 'closing', 'words', 'power', 'run', ...INHERITED];
  const OTHERS = [
    null,
    true,
    false,
    7,
    'text',
    [],
    {},
    { $words: '' },
    { $bytes: 'AAAA' },
    { $reel: '' },
    { $pack: '' },
  ];
  fuzz(
    'takes any value in any field',
    { runs: 150, outcomes: BOTH },
    fc.tuple(evenly(files.length), evenly(1 << 30), evenly(1 << 30)).map(([file, at, choice]) => {
      const kind = places[file][at % places[file].length];
      const place = kind[(at >> 12) % kind.length];
      const old = place.reduce((parent, key) => parent[key], parsed[file]);
      // A value of the right type is the likeliest to get through.
      const values =
        (choice % 5 > 0 && { number: NUMERIC, string: TEXTS, boolean: [!old] }[typeof old]) || OTHERS;
      return { file, place, value: values[(choice >> 8) % values.length] };
    }),
    ({ file, place, value }) => {
      const content = structuredClone(parsed[file]);
      place.slice(0, -1).reduce((parent, key) => parent[key], content)[place.at(-1)] = value;
      return check(Buffer.concat([HEADER, gzipSync(JSON.stringify(content), { level: 0 })]));
    },
  );
});
