// The three ways of chapter V (pages 5-6 to 5-10) to drive a device, in assembly.
import { TestMachine } from './assembly';

export const POLLED_AND_INTERRUPT = ['polled', 'interrupt'];
export const ALL_MODES = [...POLLED_AND_INTERRUPT, 'DMP'];

/** The I/O instructions for one device address. */
export function io(device) {
  const line = (operation) => (register) =>
    ` ${operation}${'ABCD'[device >> 4]},${register},${device & 15}\n`;
  const status = line('IS');
  return {
    status,
    read: line('ID'),
    write: line('OD'),
    command: (word) => ` LDI,2 ${word}\n${line('OC')(2)}`,
    untilReady: `${status(9)} TBRB,9,8 $-1\n`,
    /** Leaves the final status in R9. */
    untilFree: `${status(9)} TBRB,9,7 $-1\n`,
  };
}

/**
 * A program that moves `count` words between BUF and a device, then halts with the final status in R9.
 * `words` fills BUF for output. R10 counts data interrupts.
 */
export function driver({
  mode,
  device,
  channel = 0,
  command,
  words = [],
  count = words.length,
  before = '',
}) {
  const { status, read, write, command: send, untilFree } = io(device);
  const move = `${command & 0x0800 ? `${read(3)} STX,3,6\n` : ` LDX,3,6\n${write(3)}`} ABR,6,15\n`;
  const bodies = {
    polled: `${send(command)}POLL${status(9)} TBRB,9,8 IDLE\n${move} SBRB,7,15 POLL\n${send('#4400')} HOP END1
IDLE TBRB,9,7 POLL\nEND1${untilFree} HLT\nDATA\nSERVICE HLT`,
    interrupt: `${send(command | 0x3000)} HOP $\nDATA ABR,10,15\n${move} SBRB,7,15 BACK\n${send('#4400')}BACK CIR\nSERVICE${status(9)} HLT`,
    DMP: ` STM,6 #70+${channel}\n TTR,7,7\n STM,7 #60+${channel}\n${send(command | 0x7000)} HOP $
DATA ABR,10,15\n CIR\nSERVICE${status(9)} HLT`,
  };
  return ` ORG #80+${device}\n DFC DATA\n ORG #C0+${device}\n DFC SERVICE\n ORG #100
${before}${send('#4000')}${status(9)} TBRB,9,0 FINE\n HLT
FINE SIE,#C\n SIE,#D\n LDI,6 BUF\n LDI,7 ${count}\n${bodies[mode]}
 ORG #1000\nBUF ${words.length > 0 ? `DFC ${words.join(',')}` : `RES ${count + 1},#EEEE`}`;
}

/** A machine with one peripheral, running that program. */
export const driving = (peripheral, transfer, settings = {}) =>
  new TestMachine(driver(transfer), { devices: peripheral ? [peripheral] : [], ...settings });

export const codesOf = (text) => Array.from(text, (character: string) => character.charCodeAt(0));
export const milliseconds = (machine) => Math.floor(machine.time / 1e6);
