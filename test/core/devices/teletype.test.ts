import assert from 'node:assert/strict';
import { TestMachine } from '../../support/assembly';

const command = (word) => ` LDI,2 ${word}\n OCA,2,#A\n`;
const WAIT = ' ISA,2,#A\n TBRB,2,8 $-1\n';
const print = (character) => `${WAIT} LDI,3 "${character}"\n ODA,3,#A\n`;
const run = (source) => new TestMachine(`${source} HLT`).runToHalt();
const tenths = (machine) => Math.floor(machine.time / 100_000_000);

describe('console Teletype', () => {
  it('shows idle, ready and printing in its status', () => {
    const machine = run(
      ` ISA,4,#A\n${command('#8000')} ISA,5,#A\n ODA,3,#A\n ISA,6,#A\n${command('#4400')} ISA,7,#A\n`,
    );
    assert.deepEqual([4, 5, 6, 7].map(machine.register), [0x8080, 0x8100, 0x8180, 0x8080]);
  });

  const STATES = {
    idle: '',
    'ready for output': command('#8000') + WAIT,
    printing: command('#8000') + print('A'),
    'waiting for a key': command('#8C00'),
    'the paper tape reader is empty': command('#8800'),
  };
  for (const [text, source] of Object.entries(STATES)) {
    it(`reports its state as "${text}"`, () => {
      assert.equal(run(source).computers[0].bus.connected[0].report().statusText, text);
    });
  }

  it('reports a key that the program has yet to read', () => {
    const machine = new TestMachine(`${command('#8C00')}${WAIT} HLT`);
    machine.apply({ kind: 'keys', codes: Uint8Array.of(0xc1) });
    assert.equal(machine.runToHalt().computers[0].bus.connected[0].report().statusText, 'has input to read');
  });

  it('prints ten characters a second, each as it is sent', () => {
    const machine = run(command('#8000') + print('A') + print('B') + print('C'));
    assert.deepEqual([machine.output.printed, tenths(machine)], ['ABC', 2]);
  });

  it('prints no faster for being terminated between characters', () => {
    const again = command('#4400') + command('#8000');
    assert.equal(tenths(run(again + print('A') + again + print('B'))), 1);
  });

  it('loses, with a warning, a character sent too early', () => {
    const { output } = run(` ODA,3,#A\n${command('#8000')}${print('A')} ODA,3,#A\n`);
    assert.equal(output.printed, 'A');
    assert.match(
      output.warnings.join('\n'),
      /#00: printing was not started.*\n.*#41: the printer was not ready/,
    );
  });

  it('ignores an initiate while busy', () => {
    assert.equal(run(command('#8000') + command('#8C00') + print('A')).output.printed, 'A');
  });

  it('gives a key each tenth of a second, and loses none to a terminate', () => {
    const listen = command('#8C00') + WAIT;
    const machine = new TestMachine(`${listen}${command('#4400')}${listen} IDA,4,#A\n${WAIT} IDA,5,#A\n HLT`);
    machine.type('AB');
    machine.runToHalt();
    assert.deepEqual([machine.register(4), machine.register(5), tenths(machine)], [0xc1, 0xc2, 2]);
    assert.equal(machine.output.printed, '');
  });

  const withHandlers = (code) =>
    run(
      ` ORG #8A\n DFC DATA\n ORG #CA\n DFC SERVICE\n ORG #100\n BRU GO\nDATA ABR,4,15\n CIR\nSERVICE ABR,5,15\n CIR\nGO\n${code}`,
    );
  const ENABLE = ' SIE,#C\n SIE,#D\n';

  it('interrupts once for each character wanted, the first included', () => {
    assert.equal(withHandlers(ENABLE + command('#A000') + print('A') + WAIT).register(4), 2);
  });

  it('raises the service interrupt on terminate, only when connected', () => {
    assert.equal(withHandlers(ENABLE + command('#9000') + command('#4400')).register(5), 1);
    assert.equal(withHandlers(ENABLE + command('#8000') + command('#5400')).register(5), 0);
  });

  it('drops a stored request when disconnected or terminated', () => {
    assert.equal(withHandlers(command('#A000') + ENABLE).register(4), 1);
    assert.equal(
      withHandlers(command('#A000') + command('#4000') + command('#6000') + ENABLE).register(4),
      0,
    );
    assert.equal(withHandlers(command('#A000') + command('#4400') + ENABLE).register(4), 0);
  });
});
