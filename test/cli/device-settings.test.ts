// The settings and conditions of devices, as a user of the command meets them.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from '../support/command';
import { driver, io } from '../support/driver';

const WRITE_TAPE = driver({
  mode: 'DMP',
  device: 4,
  channel: 4,
  command: 0x8001,
  words: [1],
  before: io(4).command('#4201'),
});
const WRITE_SECTOR = driver({ mode: 'DMP', device: 1, channel: 1, command: 0x8001, words: [0x4142] });

describe('the devices of modcomp run', () => {
  const scratch = useScratch();
  const run = (source, ...options) => modcomp(['run', scratch('p.mcasm', source), ...options]);
  const attach = (drive, name, content?) => ['--attach', `${drive}=${scratch(name, content)}`];
  const machine = (...settings) => settings.flatMap((setting) => ['--machine', setting]);
  const finalStatus = () => JSON.parse(fs.readFileSync(scratch('state'), 'utf8')).registers[9];
  const tape = () => [...attach('tape1', 'reel'), '--writable', 'tape1'];

  it('take a condition from a stimulus file, in any case', () => {
    const stimulus = attach(
      'stimulus',
      's.csv',
      'time,signal,channel,value\r\n0.01,Device,TAPE1,Offline\r\n',
    );
    assert.equal(run(WRITE_TAPE, ...tape(), ...stimulus, '--state', scratch('state')).status, 0);
    assert.equal(finalStatus(), 0x1089);
  });

  it('refuse a condition with its line and what would do', () => {
    for (const [row, message] of [
      [
        '0,device,tap,offline',
        /s\.csv: line 1: the channel must be one of console, disc, .* but it is "tap"/,
      ],
      [
        '0,device,tape1,hold',
        /line 1: the value must be one of online, offline, error, overrun, defect for tape1/,
      ],
      ['2,device,printer,hold', /s\.csv: the condition at 2 s is for printer, which this machine lacks/],
    ]) {
      const { status, stderr } = run(WRITE_TAPE, ...tape(), ...attach('stimulus', 's.csv', row));
      assert.match(stderr, message);
      assert.equal(status, 1);
    }
  });

  it('take a condition from a test', () => {
    const source = ` TEST "low"\n ATTACH "printer"\n SIGNAL 0s,"device","printer","low"\n ISA,R2,7\n EXPECT R2==#80C0\n ENDT\n`;
    assert.match(modcomp(['test', scratch('t.mcasm', source)]).stdout, /1 passed, 0 failed/);
  });

  it('read and write an image of 100-word sectors', () => {
    const disc = [...attach('disc', 'pack', 'x'.repeat(600)), '--writable', 'disc'];
    assert.match(run(WRITE_SECTOR, ...disc).stderr, /sector 2 has only 88 of its 256 bytes/);
    assert.equal(run(WRITE_SECTOR, ...disc, ...machine('discType=1.2M')).status, 0);
    const expected = `${'x'.repeat(200)}${'AB'.padEnd(200, '\0')}${'x'.repeat(200)}`.padEnd(768, '\0');
    assert.equal(fs.readFileSync(scratch('pack'), 'latin1'), expected);
  });

  it('mark an offset card with a form feed', () => {
    const source = driver({ mode: 'polled', device: 6, command: 0x8300, words: [0x41] });
    run(source, ...attach('cardpunch', 'deck'));
    assert.equal(fs.readFileSync(scratch('deck'), 'latin1'), '\fA\n');
  });

  it('FILL from every disc, even when strict', () => {
    modcomp(['asm', 'examples/hello.mcasm', '--format', 'fill', '--medium', 'disc', '-o', scratch('boot')]);
    for (const [device, drive, setting] of [
      ['1', 'disc', 'discType=2x24x128'],
      ['1', 'disc', 'discType=26M'],
      ['2', 'fixeddisc', 'fixedDiscAccess=25'],
    ]) {
      const { stdout } = modcomp([
        'run',
        '--fill',
        device,
        ...attach(drive, 'boot'),
        ...machine(setting, 'strictDevices=true'),
      ]);
      assert.equal(stdout, 'HELLO, WORLD\r\n', setting);
    }
  });

  it('FILL from compressed cards', () => {
    const code = machine('cardCode=compressed');
    modcomp([
      'asm',
      'examples/hello.mcasm',
      '--format',
      'fill',
      '--medium',
      'cards',
      ...code,
      '-o',
      scratch('boot'),
    ]);
    assert.equal(
      modcomp(['run', '--fill', '5', ...attach('cards', 'boot'), ...code]).stdout,
      'HELLO, WORLD\r\n',
    );
  });

  describe('on a second processor', () => {
    const SECOND = machine('model=III/70', 'secondDevices=disc');
    const disc = () => [...attach('disc', 'pack'), '--writable', 'disc'];

    it('use its interrupts, its DMP and its memory', () => {
      // The first processor outlasts the transfer.
      const waits = ' LDI,2 0\n SBRB,2,15 $\n HLT';
      const { status, stderr } = run(
        waits,
        ...SECOND,
        ...disc(),
        '--second',
        scratch('q.mcasm', WRITE_SECTOR),
      );
      assert.deepEqual([status, stderr], [0, '']);
      assert.equal(fs.readFileSync(scratch('pack'), 'latin1').slice(256, 259), 'AB\0');
    });

    it('are out of reach of the first, and need a III/70', () => {
      assert.match(
        run(`${io(1).command('#8800')} HLT`, ...SECOND, ...disc()).stderr,
        /device #01, which is on processor 2/,
      );
      assert.match(
        run(' HLT', ...machine('secondDevices=disc')).stderr,
        /secondDevices needs the model III\/70/,
      );
    });
  });
});
