// The procedures of pages 6-4 and 6-5.
import assert from 'node:assert/strict';
import { Machine, parseDeck, parsePack, parseReel } from '../../../core';
import { segmentsOf } from '../../../core/assembler/program';
import { FILL_MEDIA, fillStream, isChecksumHalt } from '../../../core/assembler/images/fill-media';
import { assembleCleanly, digits } from '../../support/assembly';

class Operator {
  machine;

  constructor(configuration = {}) {
    this.machine = new Machine({ configuration });
  }

  act(action) {
    this.machine.apply({ kind: 'panel', action });
    return this;
  }

  press = (button) => this.act({ press: button });
  data = (value) => this.act({ set: 'data', value });
  select = (value) => this.act({ set: 'select', value });
  lamps = () => this.machine.computers[0].panel.lamps;
  look = (register) => this.select(register).lamps().data;
  enter = (register, word) => this.select(register).data(word).press('enterR');

  toggleIn(address, ...words) {
    this.enter(0x11, address);
    for (const word of words) this.data(word).press('enter').press('stepP');
    return this;
  }

  run() {
    this.act({ set: 'run', on: true });
    return this.machine.run({ instructions: 100_000_000 });
  }

  fill(drive, medium, switches) {
    this.machine.apply({ kind: 'mount', drive, medium });
    return this.data(switches).press('masterClear').press('fill');
  }
}

describe('control panel', () => {
  // LDI,2 5; ABR,2,15; HLT
  const PROGRAM = [0xed20, 5, 0x602f, 0];

  it('loads and displays memory', () => {
    const operator = new Operator()
      .toggleIn(0x200, 0x1111, 0x2222)
      .enter(0x11, 0x200)
      .select(0x17)
      .press('display');
    assert.deepEqual([operator.lamps().data, operator.press('stepP').lamps().data], [0x1111, 0x2222]);
  });

  it('starts a program, and lights Run until it halts', () => {
    const operator = new Operator()
      .toggleIn(0x200, ...PROGRAM)
      .enter(0x11, 0x200)
      .press('display');
    assert.equal(operator.act({ set: 'run', on: true }).lamps().run, true);
    operator.machine.run();
    assert.deepEqual([operator.lamps().run, operator.look(2), operator.look(0x11)], [false, 6, 0x204]);
  });

  it('starts one further on after a master clear, as page 6-2 says', () => {
    const operator = new Operator()
      .toggleIn(0x200, ...PROGRAM)
      .press('masterClear')
      .enter(0x11, 0x1ff);
    assert.deepEqual([operator.run(), operator.look(2)], [{ reason: 'halt', address: 0x203 }, 6]);
  });

  it('runs the old instruction if Display is forgotten', () => {
    const operator = new Operator()
      .toggleIn(0x200, ...PROGRAM)
      .enter(0x11, 0x202)
      .press('display')
      .enter(0x11, 0x300)
      .press('singleCycle');
    assert.deepEqual([operator.look(2), operator.look(0x11)], [1, 0x301]);
  });

  it('single cycles, ignoring interrupts', () => {
    const operator = new Operator()
      .toggleIn(0x200, ...PROGRAM)
      .enter(0x38, 0x0800)
      .enter(0x11, 0x200)
      .select(0x17)
      .press('display');
    assert.deepEqual(
      [operator.press('singleCycle').lamps().data, operator.look(2), operator.look(0x30)],
      [0x602f, 5, 0],
    );
  });

  it('shows the quiescent and full values of Table 6-1', () => {
    const operator = new Operator();
    const REGISTERS = [
      0x01, 0x0f, 0x11, 0x17, 0x20, 0x27, 0x29, 0x2a, 0x30, 0x31, 0x34, 0x35, 0x38, 0x39, 0x37, 0x3f,
    ];
    const quiescent = () => digits([...REGISTERS, 0x3c].map((register) => operator.look(register)));
    const QUIESCENT = `${'0000 '.repeat(10)}EC00 ${'0000 '.repeat(5)}005F`;
    assert.equal(quiescent(), QUIESCENT);
    assert.equal(
      digits(REGISTERS.map((register) => operator.enter(register, 0xffff).lamps().data)),
      `${'FFFF '.repeat(8)}7FFF ${'FFFF '.repeat(5)}8000 FFFF`,
    );
    assert.deepEqual(
      [
        [0x13, 0x11],
        [0x3c, 0x3d],
        [0x3d, 0x3e],
      ].map(([into, from]) => operator.enter(into, 0x1234).look(from)),
      [0x1234, 0x1234, 0x1234],
    );
    operator.press('masterClear');
    assert.equal(quiescent(), QUIESCENT.replace('0000 0000', 'FFFF FFFF'));
  });

  it('answers only the data and console interrupt switches when locked', () => {
    const operator = new Operator()
      .toggleIn(0x200, 0xf700)
      .enter(0x11, 0x200)
      .press('display')
      .act({ set: 'run', on: true });
    operator
      .act({ set: 'lock', on: true })
      .act({ set: 'run', on: false })
      .press('masterClear')
      .data(9)
      .press('consoleInterrupt');
    const { processor, interrupts } = operator.machine;
    assert.deepEqual(
      [processor.running, processor.pr, processor.registers.get(0), interrupts.is('request', 14)],
      [true, 0x200, 9, true],
    );
  });
});

describe('FILL', () => {
  const paperTape = (frames) => ({ kind: 'paperTape', frames });

  it('sets the bootstrap', () => {
    const { machine } = new Operator().fill('reader', undefined, 0xa);
    assert.equal(digits(machine.memory.words.subarray(0, 8)), '401A 484A 7648 0000 4C4A AF42 7000 0000');
    assert.equal(digits(machine.processor.registers.words.subarray(1, 4)), '8800 002E FFB1');
  });

  it('boots a tape made by hand to the convention', () => {
    const frames = new Uint8Array(100);
    frames.set([0x3f, 0, 0, 0xe5, 0x90, 0x00, 0x2d, 0, 0], 21);
    frames.set([0xbe, 0xef], 98);
    const operator = new Operator().fill('reader', paperTape(frames), 0xa);
    assert.deepEqual([operator.run(), operator.look(9)], [{ reason: 'halt', address: 10 }, 0xbeef]);
  });

  const PROGRAM = assembleCleanly(
    ' ORG #20\n DFC 1\n ORG #2D\n DFC 2\n ORG #100\nGO HLT\n RES 17000,#1234\n ORG #FFFE\n DFC 3,4\n END GO',
  );
  const stream = fillStream(PROGRAM.words, segmentsOf(PROGRAM), PROGRAM.start);
  const afterBlank = (bytes, image) => Buffer.concat([bytes, image]);
  const otherFile = Buffer.from('02000000414102000000' + '00000000', 'hex');

  for (const [drive, switches, medium] of [
    ['reader', 0x000a, () => paperTape(FILL_MEDIA.reader(stream))],
    ['cards', 0x0005, () => ({ kind: 'deck', cards: parseDeck(FILL_MEDIA.cards(stream)) })],
    ['tape', 0x0104, () => parseReel(afterBlank(otherFile, FILL_MEDIA.tape(stream)), false)],
    ['fasttape', 0x0003, () => parseReel(FILL_MEDIA.tape(stream), false)],
    [
      'disc',
      0x0101,
      () => parsePack(afterBlank(Buffer.alloc(0x100 * 256, 9), FILL_MEDIA.disc(stream)), false),
    ],
    [
      'fixeddisc',
      0x0202,
      () => parsePack(afterBlank(Buffer.alloc(0x200 * 256, 9), FILL_MEDIA.disc(stream)), false),
    ],
  ]) {
    it(`loads and starts a program from the ${drive}`, () => {
      const operator = new Operator({ devices: drive === 'reader' ? [] : [drive] }).fill(
        drive,
        medium(),
        switches,
      );
      const { memory, processor, console } = operator.machine;
      assert.deepEqual(operator.run(), { reason: 'halt', address: 0x100 });
      assert.deepEqual(memory.words.subarray(0x20), PROGRAM.words.subarray(0x20));
      assert.deepEqual(
        [[...processor.registers.words.subarray(1)], processor.registers.overflow, console.status()],
        [new Array(15).fill(0), false, 0x8080],
      );
    });
  }

  it('halts on a damaged frame instead of starting', () => {
    const operator = new Operator().fill('reader', paperTape(stream.with(1000, stream[1000] ^ 4)), 0xa);
    assert.equal(isChecksumHalt(operator.machine.memory.words, operator.run().address), true);
  });
});
