import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  assemble,
  assembleModule,
  disassembleImage,
  formatDiagnostic,
  linkMap,
  loadObject,
  Machine,
  objectFile,
  objectOf,
  writeObjectFile,
} from '../../../core';
import { flowWarnings } from '../../../core/assembler/flow/flow-warnings';
import { sharedNamesOf } from '../../../core/assembler/shared-names';
import { planBuild } from '../../../host/build-plan';
import { readSource } from '../../../host/files';
import { assembleCleanly, digits } from '../../support/assembly';
import { file, MAI, MAI_SOURCE, moduleFrom, record, SUB, SUB_SOURCE, tapeFrom } from '../../support/objects';

/** Text is a source, and bytes are an object file. */
const filesOf = (contents, prefix) =>
  contents.map((content, n) =>
    typeof content === 'string'
      ? { path: `${prefix}${n + 1}`, text: content }
      : objectFile(`${prefix}${n + 1}`, content),
  );
const buildOf = (modules, libraries = []) => ({
  modules: filesOf(modules, 'm'),
  libraries: filesOf(libraries, 'lib'),
});
const complaintsIn = (program) => program.diagnostics.map(formatDiagnostic).join('\n');
const complaintsOf = (modules, libraries?) => complaintsIn(assemble(buildOf(modules, libraries)));
const wordsOf = (program) => digits(program.words.subarray(0x100));

function link(modules, libraries?) {
  const program = assemble(buildOf(modules, libraries));
  assert.equal(complaintsIn(program), '');
  return program;
}

function run({ words, start }, instructions = 1_000_000) {
  let printed = '';
  const machine = new Machine({ output: { print: (code) => (printed += String.fromCharCode(code & 0x7f)) } });
  machine.load(words, start);
  const { reason } = machine.run({ instructions });
  return { reason, printed, machine, register: (number) => machine.processor.registers.get(number) };
}

describe('linking objects', () => {
  it("joins the vendor's pair in either order, and with either as source", () => {
    const builds = [
      [[file(MAI, SUB)]],
      [[file(SUB, MAI)]],
      [[file(MAI)], [file(SUB)]],
      ...[file(MAI), MAI_SOURCE].flatMap((main) =>
        [file(SUB), SUB_SOURCE].flatMap((sub) => [[[main, sub]], [[sub, main]]]),
      ),
    ];
    for (const [modules, libraries] of builds) {
      const { reason, register } = run(link(modules, libraries));
      assert.deepEqual([reason, register(3)], ['halt', 7]);
    }
  });

  it('maps a common block before the first module that declares it', () => {
    assert.equal(
      linkMap(link([file(MAI)], [file(SUB)])),
      [
        'From  To    Words  Module',
        '0100  0101      2  BLK (common)',
        '0102  0108      7  MAI (relocatable, object) m1',
        '0109  010B      3  SUB (relocatable, object, library) lib1',
        '',
        'Symbol            Value  Module',
        'ADD               0109   SUB',
        '',
        'Start 0102',
        '',
      ].join('\n'),
    );
  });

  it('can write the result as one object', () => {
    const build = buildOf([file(SUB), MAI_SOURCE]);
    assert.equal(run(loadObject(objectOf(build, assemble(build)))).register(3), 7);
  });

  it('takes from a library, in its order, the modules that offer a pending name or always load', () => {
    const library = tapeFrom(
      ' INT HIGH\n EXT LOW\nHIGH DFC LOW',
      ' INT SPARE\n EXT ABSENT\nSPARE DFC ABSENT',
      ' INT LOW\nLOW DFC 3',
      ' INT LAST\nLAST DFC 4',
      ' INT LOW\nLOW DFC 5',
    );
    const main = ' EXT LAST,HIGH,SPARE\nGO DFC LAST,HIGH\n END GO';
    assert.equal(wordsOf(link([main], [library])), '0104 0102 0103 0003 0004');
    assert.equal(wordsOf(link([' NOP'], [file(record(7, 0, '0100 9 7000'))])), '6600 0009');
  });

  it("goes back through a library, with a warning that the vendor's loader would not", () => {
    const library = tapeFrom(' PGM L\n INT LOW\nLOW DFC 3', ' PGM H\n INT HIGH\n EXT LOW\nHIGH DFC LOW');
    const program = assemble(buildOf([' EXT HIGH\n BRU HIGH'], [library]));
    assert.equal(wordsOf(program), 'E700 0102 0103 0003');
    assert.match(
      complaintsIn(program),
      /^modcomp: warning: lib1: Module L offers LOW to module H \(lib1\), .* only once, forward/,
    );
  });

  it('takes a name from the first library that has it, source or object', () => {
    const [source, object] = [' INT F\nF DFC 1', tapeFrom(' INT F\nF DFC 2')];
    assert.equal(wordsOf(link([' EXT F\n BRU F'], [source, object])), 'E700 0102 0001');
    assert.equal(wordsOf(link([' EXT F\n BRU F'], [object, source])), 'E700 0102 0002');
  });

  it('matches long names by their first six characters', () => {
    const [user, owner] = [' EXT LONGNAME\nGO DFC LONGNAME\n END GO', ' INT LONGNAME\nLONGNAME DFC 7'];
    for (const modules of [
      [tapeFrom(user), owner],
      [user, tapeFrom(owner)],
    ]) {
      assert.equal(wordsOf(link(modules)), '0101 0007');
      assert.equal(wordsOf(link(modules.slice(0, 1), modules.slice(1))), '0101 0007');
    }
  });

  it('steps around the words that an absolute object loads or reserves', () => {
    assert.equal(
      wordsOf(link([' NOP\n DFC $', tapeFrom(' ORG #101\n DFC 9\n RES 1')])),
      '0000 0009 0000 6600 0104',
    );
  });

  it('takes an absolute name for a label only where its module has words', () => {
    const text = ' INT A,B,C,D\n ORG #200\nA HLT\nB EQU #201\n ORG #300\nC RES 2\nD EQU 5\n END A';
    const kinds = [...link([tapeFrom(text)]).symbols.values()].map(({ kind }) => kind);
    assert.deepEqual(kinds, ['label', 'constant', 'label', 'constant']);
  });

  it('reports each fault with its module and cause', () => {
    const named = (name, text) => tapeFrom(` PGM ${name}\n${text}`);
    for (const [modules, message] of [
      [[file(MAI)], /^modcomp: error: m1: Module MAI uses ADD, which no module offers\./],
      [
        [file(MAI, SUB), file(SUB)],
        /^modcomp: error: m2: Module SUB offers ADD, which module SUB \(m1\) offers too\./,
      ],
      [
        [file(MAI, SUB), SUB_SOURCE],
        /^m2:6:5: error: Module SUB offers ADD, which module SUB \(m1\) offers too\./,
      ],
      [
        [file(MAI), file(SUB.with(20, 1))],
        /^modcomp: error: m2: byte 0: record 0 has a wrong checksum \(module SUB\)\.$/,
      ],
      [
        [' INT BUFFER1\nBUFFER1 NOP', named('B', ' INT BUFFER2\nBUFFER2 NOP')],
        /^modcomp: error: m2: Module B offers BUFFER, and module m1 \(m1\) offers BUFFER1\. They are alike in their first six/,
      ],
      [
        [' INT BUFFER1,BUFFER2\nBUFFER1 NOP\nBUFFER2 NOP', named('B', ' EXT BUFFER1\n DFC BUFFER1')],
        /^modcomp: error: m2: Module B uses BUFFER, which could be BUFFER1 of module m1 \(m1\) or BUFFER2 of .* alike/,
      ],
      [
        [' EXT BUFFER1\n BRU BUFFER1', ' EXT BUFFER2\n BRU BUFFER2', named('B', ' INT BUFFER\nBUFFER NOP')],
        /^m2:1:2: error: Module m2 uses BUFFER2, and module m1 \(m1\) uses BUFFER1\. They are alike .* module B/,
      ],
      [
        [file(MAI, SUB), named('BIG', ' COMMON BLK\n RES 3\n ENDC')],
        /^modcomp: error: m2: Module BIG declares the common block BLK with 3 words, but module MAI \(m1\) has placed it with 2/,
      ],
      [
        [file(MAI, SUB), ' COMMON BLK\n RES 3\n ENDC'],
        /^m2:1:2: error: Module m2 declares the common block BLK with 3/,
      ],
      [
        [' NOP\n COMMON TABLES1\n ENDC\n COMMON TABLES2\n ENDC', named('B', ' COMMON TABLES\n ENDC')],
        /^m1:4:2: error: .* TABLES2, and module m1 \(m1\) declares TABLES1\. They are alike/,
      ],
      [
        [' NOP\n INT K\nK EQU 70000', named('B', ' EXT K\n DFC K')],
        /Module B uses K, whose value 70000 .* not fit/,
      ],
      [[' NOP\n RES #F000', named('B', ' RES #1000')], /^modcomp: error: m2: Module B runs past #FFFF/],
      [
        [' ORG #200\n NOP', named('B', ' ORG #200\n NOP')],
        /^modcomp: warning: m2: Module B overlaps m1, line 2 at #0200/,
      ],
      [
        [named('B', ' ORG #200\n NOP\n END #200'), ' ORG #200\n NOP'],
        /^m2:2:2: warning: This overlaps module B/,
      ],
      [
        [file(MAI, SUB), named('B', 'GO HLT\n END GO')],
        /^modcomp: warning: m2: Module B gives a start address after module MAI .* #010C/,
      ],
      [[named('B', ' HLT')], /^modcomp: warning: m1: Module B is taken to start at its first word, #0100/],
    ]) {
      assert.match(complaintsOf(modules), message);
      assert.equal(complaintsOf(modules).split('\n').length, 1, complaintsOf(modules));
    }
  });

  it("keeps the first of two offers when the second is a library's", () => {
    const library = tapeFrom(' PGM L\n INT F,G\nF NOP\nG NOP');
    const program = assemble(buildOf([' INT F\n EXT G\nF BRU G', ' EXT F\n DFC F'], [library]));
    assert.equal(wordsOf(program), 'E700 0104 0100 6600 6600');
    assert.match(
      complaintsIn(program),
      /^modcomp: warning: lib1: Module L offers F, .* The first is used\.$/,
    );
  });

  it('warns of source that runs on into an object, and not of what an object may have set up', () => {
    const warningsOf = (...modules) => flowWarnings(link(modules)).map(({ message }) => message);
    assert.match(warningsOf('GO NOP\n END GO', file(SUB))[0], /into the module SUB/);
    assert.deepEqual(warningsOf(' EXT ADD\nGO BLM,8 ADD\n SIE,6\n BLM,8 ADD\n END GO', file(SUB)), []);
  });
});

describe('disassembly of objects', () => {
  const linesOf = (program) =>
    disassembleImage(program.words, program.start, sharedNamesOf(program))
      .split('\n')
      .map((line) => line.replace(/;.*/, '').trim().replace(/ +/g, ' '));

  it('uses offered names, and assembles back to the same words', () => {
    const program = link([
      file(MAI, SUB),
      tapeFrom(' INT K,L0102,IN,TOP\nK EQU -3\nL0102 BRU TOP\nIN EQU $-11\nTOP RES 4'),
    ]);
    const lines = linesOf(program);
    for (const line of [
      'L0102_ BLM,R8 ADD',
      'ADD ABMM,15 D0101',
      'BLK DFC #0000',
      'K EQU #FFFD',
      'IN EQU #0103',
      'TOP EQU #010E',
    ])
      assert.ok(lines.includes(line), `${line} in ${lines.join('\n')}`);
    const source = disassembleImage(program.words, program.start, sharedNamesOf(program));
    assert.deepEqual(assembleCleanly(source).words, program.words);
  });

  it('declares the externals that nothing offers', () => {
    const lines = linesOf(assemble(buildOf([file(MAI)])));
    assert.deepEqual(
      lines.filter((line) => line.includes('ADD')),
      ['EXT ADD', 'L0102 BLM,R8 ADD', 'BLM,R8 ADD'],
    );
  });
});

describe('modules linked from objects behave as they do linked from source', () => {
  const BLOCKS = ['SHAREDBLOCK', 'C'];
  const BLOCK_LENGTH = 4;
  const step = fc.record({
    kind: fc.noBias(
      fc.constantFrom('call', 'indirect', 'constant', 'table', 'own', 'common', 'loop', 'distance', 'macro'),
    ),
    n: fc.nat(11),
  });
  const description = fc.record({
    steps: fc.array(step, { maxLength: 8, size: 'max' }),
    constant: fc.integer({ min: -32768, max: 65535 }),
    gap: fc.nat(40),
    isAbsolute: fc.constantFrom(false, false, false, true),
    form: fc.constantFrom('source', 'reader', 'reader', 'cards', 'tape', 'disc'),
    rank: fc.nat(),
  });

  /**
   * Module `own` is a routine that mixes into R3 whatever it reads, and calls only those after it. No address goes
   * into R3 or a common block, since the two ways of linking place common blocks differently.
   */
  function sourceOf({ steps, constant, gap, isAbsolute }, own, count) {
    const lineOf = ({ kind, n }, index) => {
      const [other, later] = [n % count, own + 1 + (n % Math.max(count - own - 1, 1))];
      const common = `B${n % 2}+${n % BLOCK_LENGTH}`;
      if (later >= count && (kind === 'call' || kind === 'indirect')) return ' NOP';
      return {
        call: ` BLM,8 F${later}ROUTINE`,
        indirect: ` BLM*,8 .P${index}\n HOP $+2\n.P${index} DFC F${later}ROUTINE`,
        constant: ` ADI,3 K${other}`,
        table: ` LDI,2 T${other}\n ADM,3 ${n % 3},2`,
        own: ` ADM,3 T${own}+${n % 3}\n STM,3 T${own}+${(n + 1) % 3}`,
        common: ` ADM,3 ${common}\n STM,3 ${common}`,
        loop: ` LDI,4 -${n + 1}\n.L${index} ADR,3,4\n ABRB,4,15 .L${index}`,
        distance: ` ADI,3 LINK-T${own}`,
        macro: ` MIX LAST-${n % 3}`,
      }[kind];
    };
    const all = (prefix, suffix = '') =>
      Array.from({ length: count }, (_, n) => `${prefix}${n}${suffix}`).join(',');
    // Each module gives a value to one word of a block, while there are words left.
    const block = (name, n) =>
      own < BLOCK_LENGTH
        ? ` COMMON ${name}\nB${n} RES ${own}\n DFC K${own}+${n}&#FFFF\n RES ${BLOCK_LENGTH - own - 1}\n ENDC`
        : ` COMMON ${name}\nB${n} RES ${BLOCK_LENGTH}\n ENDC`;
    return [
      ` EXT ${all('F', 'ROUTINE')},${all('K')},${all('T')}`,
      'MIX MACRO WHERE\n XOM,3 WHERE\n ENDM',
      isAbsolute ? ` ORG ${0x100 + 0x180 * own}` : '',
      `K${own} EQU ${constant}`,
      `T${own} DFC K${own},${own}\nLAST RES ${gap + 1},${gap}`,
      block(BLOCKS[0], 0),
      `F${own}ROUTINE STM,8 LINK`,
      ...steps.map((each, index) => `${lineOf(each, index)}\n LLS,3,1\n ADI,3 ${index}`),
      ' BRU* LINK\nLINK RES 1',
      block(BLOCKS[1], 1),
      own === 0 ? 'GO BLM,8 F0ROUTINE\n LDM,5 B0+1\n LDM,6 B1+2\n HLT\n END GO' : '',
    ].join('\n');
  }

  function outcomeOf(build) {
    const program = assemble(build);
    assert.deepEqual(
      program.diagnostics.filter(({ severity }) => severity === 'error'),
      [],
    );
    const { reason, register, machine } = run(program);
    const { instructions, time } = machine;
    return {
      reason,
      registers: [3, 5, 6].map(register),
      instructions,
      time,
      modules: program.modules.length,
    };
  }

  it('in any mixture, order and medium, named or from libraries', () => {
    const property = fc.property(
      fc.array(description, { minLength: 1, maxLength: 5 }),
      fc.boolean(),
      (descriptions, usesLibraries) => {
        const modules = descriptions
          .map((each, own) => ({ ...each, own, text: sourceOf(each, own, descriptions.length) }))
          .sort((a, b) => a.rank - b.rank);
        const isNamed = ({ own }) => own === 0 || !usesLibraries;
        const buildWith = (fileOf) => ({
          modules: modules.filter(isNamed).map(fileOf),
          libraries: modules.filter((each) => !isNamed(each)).map(fileOf),
        });
        const asSource = ({ own, text }) => ({ path: `m${own}`, text });
        const asGiven = (module) =>
          module.form === 'source'
            ? asSource(module)
            : objectFile(`m${module.own}`, writeObjectFile([moduleFrom(module.text)], module.form));
        const expected = outcomeOf(buildWith(asSource));
        assert.equal(expected.reason, 'halt');
        assert.deepEqual(outcomeOf(buildWith(asGiven)), expected);
      },
    );
    fc.assert(property, { seed: 1972, numRuns: 150 * Number(process.env.MODCOMP_FUZZ ?? 1) });
  });

  for (const name of ['hello', 'sieve', 'clock', 'float', 'race', 'modules/main']) {
    it(`in examples/${name}, with the shipped library linked on demand`, () => {
      const { build } = planBuild([readSource(`examples/${name}.mcasm`)]);
      const asObject = (source) => {
        const { program, object } = assembleModule(source, build);
        assert.equal(complaintsIn(program), '');
        return objectFile(source.path, writeObjectFile([object]));
      };
      const linked = assemble({
        ...build,
        modules: build.modules.map(asObject),
        libraries: build.libraries.map(asObject),
      });
      const expected = assemble(build);
      assert.equal(complaintsIn(linked), '');
      assert.deepEqual([linked.start, digits(linked.words)], [expected.start, digits(expected.words)]);
    });
  }
});
