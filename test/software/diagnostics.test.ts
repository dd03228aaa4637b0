// The diagnostics, on machines with faults that no setting or stimulus can make.
import assert from 'node:assert/strict';
import { Machine } from '../../core';
import { INSTRUCTIONS, instructionOf } from '../../core/isa/instructions';
import { hexDigits } from '../../core/isa/numbers';
import { isPrivileged } from '../../core/isa/operation';
import { decode } from '../../core/machine/decoder';
import { Form } from '../../core/machine/operations';
import { Pack } from '../../core/media/pack';
import { Reel } from '../../core/media/reel';
import { readProgram } from '../../host/program-file';

const programs = {};
const programOf = (name) => (programs[name] ??= readProgram(`diagnostics/${name}.mcasm`));
const addressOf = (name, label) => programOf(name).assembly.program.symbols.get(label).value;

/** The last line that the diagnostic prints. All is interpreted, so that no access goes around a fault. */
function verdict(name, plant, configuration = {}) {
  let printed = '';
  const output = { print: (code) => (printed += String.fromCharCode(code)) };
  const machine = new Machine({ configuration, output, translateAfter: Infinity });
  const { words, start } = programOf(name);
  machine.load(words, start);
  plant(machine);
  machine.run({ until: 30e9 });
  return printed.trimEnd().split('\r\n').at(-1);
}

/** Puts `faulty` in the place of a method, and gives it the sound one as its first argument. */
function replace(object, method, faulty) {
  const sound = object[method].bind(object);
  object[method] = (...details) => faulty(sound, ...details);
}

describe('the processor diagnostic', () => {
  /** `spoil` follows each execution of the mnemonic, with the state from before it. */
  function withFault(mnemonic, spoil) {
    return verdict(
      'processor',
      (machine) => {
        const { processor, memory } = machine;
        let runs = 0;
        replace(processor, 'execute', (execute, word) => {
          // A fault in the diagnostic's own loops can make them endless.
          if (++runs > 300_000) machine.requestStop();
          if (instructionOf(word)?.mnemonic !== mnemonic) return execute(word);
          const before = {
            next: processor.pr + decode(word).length,
            registers: processor.registers.words.slice(),
          };
          const { overflow } = processor.registers;
          const written = [];
          replace(memory, 'write', (write, address, value) => write(address, value, written.push(address)));
          execute(word);
          delete memory.write;
          spoil({ processor, memory, word, written, overflow, ...before });
        });
      },
      { memory: 4096 },
    );
  }

  const computing = INSTRUCTIONS.filter(
    ({ operation, mnemonic }) => !isPrivileged(operation) && !['REX', 'NOP'].includes(mnemonic),
  );
  const passing = (instructions, spoil) =>
    instructions.map(({ mnemonic }) => mnemonic).filter((mnemonic) => withFault(mnemonic, spoil) === 'PASS');
  const formOf = ({ code }) => decode(code).form;

  it('passes with a fault that does nothing', () => {
    assert.equal(
      withFault('ADR', () => {}),
      'PASS',
    );
  });

  it('does not pass if any instruction gets the last bit of its result wrong', () => {
    const changing = computing.filter(
      (each) => ![Form.Test, Form.Compare, Form.Branch].includes(formOf(each)),
    );
    assert.ok(changing.length > 130);
    const missed = passing(changing, ({ processor, memory, registers, written }) => {
      const changed = registers.findLastIndex((old, number) => old !== processor.registers.words[number]);
      if (written.length > 0) memory.write(written.at(-1), memory.read(written.at(-1)) ^ 1);
      else if (changed > 0) processor.registers.words[changed] ^= 1;
    });
    assert.deepEqual(missed, []);
  });

  it('does not pass if any branch is never taken', () => {
    const branching = computing.filter(
      (each) => each.branches > 0 || [Form.Branch, Form.Call].includes(formOf(each)),
    );
    assert.ok(branching.length > 40);
    assert.deepEqual(
      passing(branching, ({ processor, next }) => (processor.pr = next)),
      [],
    );
  });

  it('does not pass if a conditional branch is always taken, but for the three that are', () => {
    const missed = passing(
      computing.filter(({ branches }) => branches > 0),
      ({ processor, memory, next }) => (processor.pr = memory.read(next - 1)),
    );
    assert.deepEqual(missed.sort(), ['GMRB', 'LBRB', 'OBRB']);
  });

  it('names an instruction that never sets overflow', () => {
    for (const mnemonic of 'ADM ADSB ADR DAR SUX TTR DVS LAS LAD ABMM SBR GMR'.split(' ')) {
      const line = withFault(
        mnemonic,
        ({ processor, overflow }) => (processor.registers.overflow = overflow),
      );
      assert.match(line, new RegExp(`^FAIL ${mnemonic} \\w{4} AT \\w{4}: 00[01]0, NOT 80[01]0$`));
    }
  });

  it('names a register with a dead bit', () => {
    const line = verdict('processor', ({ processor }) =>
      replace(processor.registers, 'set', (set, number, word) =>
        set(number, number === 10 ? word & ~0x4000 : word),
      ),
    );
    assert.match(line, /^FAIL REGISTERS 000A AT \w{4}: 1555, NOT 5555$/);
  });
});

describe('the memory diagnostic', () => {
  const onWrite = (faulty) =>
    verdict(
      'memory',
      ({ memory }) =>
        replace(memory, 'write', (write, address, word) => faulty(write, address & 0xffff, word, memory)),
      { memory: 8192 },
    );
  const failure = (step, address, found, wanted) =>
    new RegExp(`^FAIL ${step} ${hexDigits(address)} AT \\w{4}: ${found}, NOT ${wanted}$`);

  it('names a word with a stuck bit, up to the very last', () => {
    for (const bad of [addressOf('memory', 'FREE'), 0x1234, 0x1fff]) {
      const line = onWrite((write, address, word) => write(address, address === bad ? word | 0x20 : word));
      assert.match(line, failure('PATTERN', bad, '5575', '5555'));
    }
  });

  it('names one among the dedicated locations, or under its own code', () => {
    for (const bad of [0x61, addressOf('memory', 'DESCEND')]) {
      const line = onWrite((write, address, word) => address === bad || write(address, word));
      assert.match(line, failure('LOW WORDS', bad, '\\w{4}', '\\w{4}'));
    }
  });

  it('names a dead address line', () => {
    const line = verdict('memory', ({ memory }) => {
      for (const method of ['read', 'write'])
        replace(memory, method, (access, address, word) => access(address & ~0x4000, word));
    });
    assert.match(line, failure('ADDRESS LINE', 0x4000, '\\w{4}', '\\w{4}'));
  });

  it('finds a word that disturbs another, above it or below', () => {
    for (const victim of [0x1100, 0x1300]) {
      for (const rises of [true, false]) {
        const line = onWrite((write, address, word, memory) => {
          // Only a whole word of ones or of zeros does it, which no other step writes.
          if (
            address === 0x1200 &&
            (word & 0xffff) === (rises ? 0xffff : 0) &&
            memory.read(address) === (rises ? 0 : 0xffff)
          )
            write(victim, memory.read(victim) | 1);
          write(address, word);
        });
        assert.match(line, failure('MARCH', victim, '0001', '0000'));
      }
    }
  });
});

describe('the interrupt diagnostic', () => {
  const onLatch = (isDead) =>
    verdict('interrupts', (machine) =>
      replace(machine.interrupts, 'change', (change, latch, level, on) => {
        // A level that never becomes active enters for ever.
        if (machine.processor.entries > 2000) machine.requestStop();
        return !isDead(latch, level, on) && change(latch, level, on);
      }),
    );

  it('does not pass if any latch of any level will not set, or will not reset', () => {
    assert.equal(
      onLatch(() => false),
      'PASS',
    );
    const missed = [];
    for (let bad = 0; bad < 32; bad++) {
      for (const latch of ['request', 'enable', 'active']) {
        for (const way of [true, false]) {
          // These are enabled for good.
          if (latch === 'enable' && [0, 1, 2, 4, 5].includes(bad)) continue;
          // A party line is requested by its devices, with no need of the latch.
          if (latch === 'request' && way && [0xc, 0xd].includes(bad)) continue;
          const line = onLatch((each, level, on) => each === latch && level === bad && on === way);
          if (line === 'PASS') missed.push(`${latch} ${bad} ${way}`);
        }
      }
    }
    assert.deepEqual(missed, []);
  });

  it('names the level', () => {
    assert.match(
      onLatch((latch, level, on) => latch === 'request' && level === 0x15 && on),
      /^FAIL GROUP 0015 /,
    );
    assert.match(
      onLatch((latch, level, on) => latch === 'enable' && level === 9 && !on),
      /^FAIL ENABLE 0009 /,
    );
    assert.match(
      onLatch((latch, level, on) => latch === 'request' && level === 9 && !on),
      /^FAIL STUCK REQUEST 0009 /,
    );
  });

  it('finds a clock that drops every other tick', () => {
    let ticks = 0;
    const line = verdict('interrupts', ({ interrupts, processor }) =>
      replace(interrupts, 'signal', (signal, level) => {
        const isTick = level === 6 && processor.pr !== addressOf('interrupts', 'EXECUTED');
        if (!isTick || ticks++ % 2 === 0) signal(level);
      }),
    );
    assert.match(line, /^FAIL CLOCK 0006 /);
  });

  it('finds protection that lets a write through', () => {
    const line = verdict('interrupts', (machine) => {
      machine.apply({ kind: 'panel', action: { set: 'lock', on: true } });
      replace(machine.memory, 'watch', (watch) => watch(0));
    });
    assert.match(line, /^FAIL PROTECT 0002 AT \w{4}: 0002, NOT 0003$/);
  });
});

describe('the peripheral diagnostic', () => {
  const devices = [
    'disc',
    'fixeddisc',
    'tape',
    'cardpunch',
    'punch',
    'printer',
    'plotter',
    'widerange',
    'interface',
    'multiplexer',
  ];
  function withFault(address, method, faulty) {
    return verdict(
      'peripherals',
      (machine) => {
        machine.apply({ kind: 'register', register: 0, word: 3 });
        const media = {
          disc: new Pack(true),
          fixeddisc: new Pack(true),
          tape: new Reel(true),
          reader: { kind: 'paperTape', frames: new Uint8Array(256).map((_, n) => n) },
        };
        for (const [drive, medium] of Object.entries(media)) machine.apply({ kind: 'mount', drive, medium });
        replace(machine.bus.device(address), method, faulty);
      },
      { devices },
    );
  }
  const ignoring = (mask, bits) => (command, word) => (word & mask) === bits || command(word);
  const FAULTS = {
    'a sound machine': [1, 'command', (command, word) => command(word), /^PASS$/],
    'heads that do not move': [1, 'command', ignoring(0xce00, 0x4200), /^FAIL READ BACK 0001 /],
    'a disc that drops a bit': [
      2,
      'deliver',
      (deliver, word) => deliver(word & ~0x400),
      /^FAIL READ BACK 0002 .*: 01FA, NOT 05FA$/,
    ],
    'a tape that does not rewind': [4, 'command', ignoring(0xce80, 0x4280), /^FAIL REWIND 0004 /],
    'a tape that writes no mark': [4, 'command', ignoring(0xce20, 0x4220), /^FAIL FILE MARK 0004 /],
    'a card punch that stays busy': [6, 'status', (status) => status() | 0x100, /^FAIL IDLE 0006 /],
    'a printer that is never ready': [7, 'status', (status) => status() | 0x80, /^FAIL PRINT 0007 /],
    'a plotter with no service interrupt': [8, 'requestService', () => {}, /^FAIL SERVICE INTERRUPT 0008 /],
    'a punch with no data interrupt': [9, 'endOfBlock', () => {}, /^FAIL DATA INTERRUPT 0009 /],
    'a reader with a blind channel': [
      10,
      'read',
      (read) => read() & ~0x10,
      /^FAIL READ 000A .*: 0000, NOT 0010$/,
    ],
    'a converter stuck on one range': [
      0x13,
      'convert',
      (convert) => convert(0),
      /^FAIL CONVERT 0013 .*: 0000, NOT 0005$/,
    ],
    'a line that garbles': [
      0x19,
      'read',
      (read) => read() | 0x40,
      /^FAIL LOOP BACK 0019 .*: 1F40, NOT 1F00$/,
    ],
    'an output with a dead bit': [
      0x26,
      'write',
      (write, word) => write(word & ~8),
      /^FAIL READ BACK 0026 .*: 0000, NOT 0008$/,
    ],
    'a slow timer': [0x2c, 'write', (write, word) => write(word + 1), /^FAIL INTERVAL 002C /],
  };
  for (const [title, [address, method, faulty, line]] of Object.entries(FAULTS))
    it(`judges ${title}`, () => assert.match(withFault(address, method, faulty), line as RegExp));
});
