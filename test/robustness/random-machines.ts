// Machines of any configuration, with random memory, media and timed inputs.
import fc from 'fast-check';
import { INSTRUCTIONS, Machine, Pack, parseDeck, Reel } from '../../core';
import { ConfigurationError, configure, SETTINGS } from '../../core/system/configuration';
import { FILE_MARK } from '../../core/media/reel';
import { seeded } from '../software/random';
import { evenly } from './fuzz';

function isSold(configuration) {
  try {
    return Boolean(configure(configuration));
  } catch (error) {
    if (error instanceof ConfigurationError) return false;
    throw error;
  }
}

const settings = Object.entries(SETTINGS).map(([name, { choices, default: initial }]) => [
  name,
  Array.isArray(initial)
    ? fc.noBias(fc.subarray([...choices], name === 'directChannels' ? { maxLength: 4 } : {}))
    : fc.noBias(fc.constantFrom(initial, ...choices)),
]);

export const recipes = fc.record({
  configuration: fc.record(Object.fromEntries(settings)).filter(isSold),
  seed: evenly(2 ** 31),
});

const COMMANDS = [
  0x8000, 0x8800, 0x8c00, 0xc000, 0xc800, 0xf000, 0xf800, 0xb800, 0x4400, 0x4800, 0x7000, 0x4201, 0x4210,
  0x4220, 0x4280, 0x421c,
];
const EDGES = [0, 1, 0x7fff, 0x8000, 0xffff, 0xff80];
const GOING_ON = INSTRUCTIONS.filter(({ mnemonic }) => mnemonic !== 'HLT');

/** Noise alone soon meets a code that stops the machine, so most images are mainly instructions and I/O. */
function imageFor(random, devices) {
  const word = () => random.below(0x10000);
  const noise = random.oneOf([0, 0, 0.02, 1]);
  const length = random.oneOf([24, 300, 1500]);
  const pattern = [];
  const operand = () =>
    random.oneOf([word(), 0x100 + random.below(length), 0x100 + random.below(length), random.oneOf(EDGES)]);
  while (pattern.length < length) {
    if (random() < noise) {
      pattern.push(word());
    } else if (random() < 0.15) {
      const device = random.oneOf(devices);
      const io = random.oneOf([0x4000, 0x4000, 0x4400, 0x4c00]) | ((device >> 4) << 8) | 0x20 | (device & 15);
      pattern.push(0xed20, random() < 0.8 ? random.oneOf(COMMANDS) : word(), io);
    } else {
      const { code, operandMask, length: words } = random.oneOf(GOING_ON);
      pattern.push(code | (word() & operandMask), ...Array.from({ length: words - 1 }, operand));
    }
  }
  const image = new Uint16Array(0x10000).map(
    (_, address) => pattern[((address + 0xff00) % 0x10000) % pattern.length],
  );
  for (let address = 0x20; address < 0x100; address++) image[address] = operand();
  return image;
}

function stimulusFor(random, { configuration, computers }) {
  const makers = [
    () => ({ kind: 'interrupt', level: random.below(32), processor: random.below(computers.length) }),
    () => ({ kind: 'parity', address: random.below(0x800) }),
    () => ({ kind: 'power', on: random() < 0.7 }),
    () => ({ kind: 'panel', action: { set: 'lock', on: random() < 0.5 } }),
    () => ({ kind: 'panel', action: { press: 'consoleInterrupt' } }),
  ];
  if (configuration.devices.includes('interface'))
    makers.push(
      () => ({ kind: 'pulse', line: random.below(16) }),
      () => ({ kind: 'digital', channel: random.below(4), word: random.below(0x10000) }),
    );
  if (configuration.devices.includes('analog'))
    makers.push(() => ({
      kind: 'analog',
      subsystem: 'analog',
      channel: random.below(128),
      volts: random.between(-20, 20),
    }));
  const inputs = Array.from({ length: random.below(8) }, () => ({
    time: random.below(50e6),
    input: random.oneOf(makers)(),
  }));
  return inputs.sort((a, b) => a.time - b.time);
}

/** Gives the machine, and the list to which all its output is added. */
export function machineFrom({ configuration, seed }, options = {}) {
  const random = seeded(`${seed}`);
  const heard = [];
  const hear = (...details) => heard.push(`${details}`);
  const machine = new Machine({
    ...options,
    configuration,
    output: { print: hear, write: hear, punchCard: hear, plot: hear, signal: hear },
  });
  const bytes = (length) => Uint8Array.from({ length }, () => random.below(256));
  const reel = () =>
    new Reel(true, [
      { bytes: bytes(33), damaged: random() < 0.3 },
      FILE_MARK,
      { bytes: bytes(200), damaged: false },
    ]);
  const media = {
    disc: () => new Pack(true, bytes(512)),
    fixeddisc: () => new Pack(random() < 0.5, bytes(256)),
    tape: reel,
    fasttape: reel,
    cards: () => ({ kind: 'deck', cards: parseDeck('A CARD\n~raw7777') }),
  };
  for (const drive of configuration.devices)
    if (media[drive]) machine.apply({ kind: 'mount', drive, medium: media[drive]() });
  machine.apply({ kind: 'mount', drive: 'reader', medium: { kind: 'paperTape', frames: bytes(20) } });
  machine.apply({ kind: 'keys', codes: bytes(3) });
  const devices = machine.bus.connected.map(({ address }) => address);
  for (const processor of machine.computers.keys()) {
    machine.apply({ kind: 'memory', processor, address: 0, words: imageFor(random, devices) });
    machine.apply({ kind: 'pr', processor, address: 0x100 });
    machine.apply({ kind: 'panel', processor, action: { set: 'lock', on: configuration.protectKey } });
    machine.apply({ kind: 'start', processor });
  }
  machine.apply({ kind: 'stimulus', inputs: stimulusFor(random, machine) });
  return { machine, heard };
}

/**
 * Runs in slices of at most `slice` steps, and gives the stops. After each it goes on elsewhere, as an operator
 * might. Entries count as steps, since a level can enter without end and execute nothing.
 */
export function exercise(machine, steps, slice = steps) {
  const stops = [];
  const last = machine.steps + steps;
  while (machine.steps < last && stops.length < 200) {
    const stop = machine.run({ steps: Math.min(slice, last - machine.steps) });
    if (stop.reason === 'limit') continue;
    stops.push(stop.reason);
    const processor = machine.stoppedProcessor;
    if (stop.reason === 'power-off') machine.apply({ kind: 'power', on: true });
    if (stop.reason === 'blocked-trap')
      machine.apply({ kind: 'latch', processor, latch: 'active', level: stop.blockedBy, on: false });
    machine.apply({ kind: 'pr', processor, address: 0x100 + ((stops.length * 37) % 1500) });
    machine.apply({ kind: 'start', processor });
  }
  return stops;
}
