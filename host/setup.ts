// From what the user asked for to a machine that is ready to run, for the command line and the debugger.
import { hex } from '../core/isa/numbers';
import { type Configuration, configure } from '../core/system/configuration';
import { BOOT_BYTES, fillDevice, fillPosition } from '../core/machine/fill';
import type { MachineOutput } from '../core/devices/machine-output';
import type { PeripheralName } from '../core/devices/settings';
import { absentTargetOf, type Input, type StampedInput } from '../core/system/inputs';
import { Machine } from '../core/system/machine';
import { checkOutputs } from './files';
import { AttachedMedia, filesOf } from './media/attached-media';
import type { Attachments } from './media/drives';
import { type ProgramFile, startOf, throwIfFailed } from './program-file';
import type { SavedMachine } from './snapshot-file';
import { UserError } from './user-error';
import { withUsersSettings } from './machine-settings';

export interface Setup {
  /** Machine settings, not yet checked. They go over those of the first program's project. */
  readonly machine: object;
  readonly attach: Attachments;
  /** Media that have no file, and last for the run. */
  readonly mounts?: readonly Input[];
  /** What the machine must have, even if no file is attached to it. */
  readonly peripherals?: readonly PeripheralName[];
  readonly switches: number;
  /** The low bits of the switches for FILL, which then takes the first program's place. */
  readonly fill?: number;
  /** A machine to go on with, in place of loading or filling one. */
  readonly saved?: SavedMachine;
  readonly first?: ProgramFile;
  readonly second?: ProgramFile;
  /** Other files that the host will write. */
  readonly outputs?: readonly (string | undefined)[];
  /** The descriptors of the standard streams that the console uses. No output may replace a file behind one. */
  readonly streams?: readonly number[];
}

const FILL_DRIVES: Readonly<Record<number, string>> = {
  1: 'disc',
  2: 'fixeddisc',
  3: 'fasttape',
  4: 'tape',
  5: 'cards',
  10: 'reader',
};

function load(machine: Machine, processor: number, program: ProgramFile): void {
  const { file, segments } = program;
  const memory = machine.computers[processor]?.memory;
  const { assembly } = program;
  const tooLarge = assembly?.plan.translation.sizeFault(assembly.program, machine.configuration.memory);
  if (tooLarge) throwIfFailed([tooLarge]);
  if (!memory) throw new UserError(`${file} needs a second processor. Set the model to III/70.`);
  for (const { address, words } of segments) {
    const beyond = words.findIndex((_, offset) => !memory.has(address + offset));
    if (beyond >= 0) {
      throw new UserError(
        `${file} has a word at ${hex(address + beyond)}, but the machine has ${machine.configuration.memory / 1024}K of memory.`,
      );
    }
    machine.apply({ kind: 'memory', processor, address, words });
  }
  machine.apply({ kind: 'pr', processor, address: startOf(program) });
  machine.apply({ kind: 'start', processor });
}

function fill(machine: Machine, switches: number, attach: Attachments): void {
  const drive = FILL_DRIVES[fillDevice(switches)];
  if (drive === undefined) {
    const devices = Object.entries(FILL_DRIVES).map(([address, name]) => `${address} (${name})`);
    throw new UserError(`FILL cannot read device ${fillDevice(switches)}. It reads ${devices.join(', ')}.`);
  }
  const attachment = attach[drive] ?? attach[`${drive}0`];
  const medium = machine.peripherals.mediumOf(drive);
  if (!attachment && medium?.kind !== 'pack')
    throw new UserError(`FILL from device ${fillDevice(switches)} needs a file attached to ${drive}.`);
  // Zeros are leader, and on a disc they never end.
  const sector = fillPosition(switches) * 0x100;
  if (medium?.kind === 'pack' && !medium.sector(sector).some((word) => word & 0xff)) {
    throw new UserError(
      `${attachment?.path ?? drive}: sector ${sector} is blank, where FILL needs the first of its ${BOOT_BYTES} bytes.`,
    );
  }
  machine.apply({ kind: 'panel', action: { press: 'fill' } });
  machine.apply({ kind: 'start' });
}

function restored(
  { file, configuration, state }: SavedMachine,
  media: AttachedMedia,
  output: MachineOutput,
): Machine {
  const absent = [...media.peripherals].find((name) => !configuration.devices.includes(name));
  if (absent) throw new UserError(`The machine saved in ${file} has no ${absent} to attach a file to.`);
  const machine = new Machine({ configuration, output: { ...media.output, ...output } });
  machine.restore(state);
  return machine;
}

function configurationOf({ saved, first, machine }: Setup): Configuration {
  return (
    saved?.configuration ??
    withUsersSettings(() => configure({ ...first?.assembly?.plan.machine, ...machine }))
  );
}

function newMachine(configuration: Configuration, media: AttachedMedia, output: MachineOutput): Machine {
  const devices = [...configuration.devices, ...media.peripherals];
  return new Machine({
    configuration: { ...configuration, devices },
    output: { ...media.output, ...output },
  });
}

function checkStimulus(inputs: readonly StampedInput[], machine: Machine, file: string): void {
  for (const { time, input } of inputs) {
    const absent = absentTargetOf(input, machine);
    if (absent === undefined) continue;
    const what = input.kind === 'interrupt' ? 'interrupt' : 'condition';
    throw new UserError(
      `${file}: the ${what} at ${time / 1e9} s is for ${typeof absent === 'number' ? `level ${absent}` : absent}, which this machine lacks.`,
    );
  }
}

/** A stimulus's halt lowers the run switch of every processor. */
function forAllProcessors(stimulus: readonly StampedInput[], machine: Machine): StampedInput[] {
  return stimulus.flatMap(({ time, input }) =>
    input.kind === 'panel' && 'set' in input.action && input.action.set === 'run'
      ? machine.computers.map((_, processor) => ({ time, input: { ...input, processor } }))
      : { time, input },
  );
}

/** The first word of `first` that a later load has changed, which only shared memory allows. */
function overwritten({ segments }: ProgramFile, { memory }: Machine): number | undefined {
  for (const { address, words } of segments) {
    const offset = words.findIndex((word, n) => memory.words[address + n] !== word);
    if (offset >= 0) return address + offset;
  }
  return undefined;
}

/** Replaces the timed inputs to come. `file` is for messages. */
export function applyStimulus(machine: Machine, inputs: readonly StampedInput[], file: string): void {
  checkStimulus(inputs, machine, file);
  const coming = inputs.filter(({ time }) => time >= machine.time);
  machine.apply({ kind: 'stimulus', inputs: forAllProcessors(coming, machine) });
}

function loadPrograms(machine: Machine, setup: Setup, warn: (message: string) => void): void {
  const { first, second } = setup;
  if (setup.fill !== undefined) fill(machine, machine.processor.registers.get(0), setup.attach);
  else if (first) load(machine, 0, first);
  if (second) {
    load(machine, 1, second);
    const clash = first && overwritten(first, machine);
    if (first && clash !== undefined)
      warn(`${second.file} overwrites the word that ${first.file} has at ${hex(clash)}, in shared memory.`);
  }
  for (const processor of machine.computers.keys())
    machine.apply({
      kind: 'panel',
      processor,
      action: { set: 'lock', on: machine.configuration.protectKey },
    });
}

export function setUp(
  setup: Setup,
  output: Required<Pick<MachineOutput, 'print' | 'warn'>> & Pick<MachineOutput, 'write'>,
): { machine: Machine; media: AttachedMedia } {
  const { attach, saved, streams = [], outputs = [] } = setup;
  if (saved && (setup.fill !== undefined || Object.keys(setup.machine).length > 0))
    throw new UserError(`${saved.file} is a whole machine, so it takes neither "fill" nor "machine".`);
  const { read, written } = filesOf(attach);
  checkOutputs([...read, ...streams], [...written, ...outputs]);
  checkOutputs([saved?.file], written);
  const configuration = configurationOf(setup);
  const media = new AttachedMedia(attach, output.warn, configuration);
  if (!saved) media.provideFor(Object.values(setup.first?.assembly?.plan.units ?? {}), attach);
  for (const input of setup.mounts ?? []) media.provide(input);
  for (const peripheral of setup.peripherals ?? []) media.peripherals.add(peripheral);
  const write: MachineOutput['write'] = (drive, byte) => {
    media.output.write?.(drive, byte);
    output.write?.(drive, byte);
  };
  const terminal = { print: output.print, warn: output.warn, write };
  const machine = saved ? restored(saved, media, terminal) : newMachine(configuration, media, terminal);
  const switches = setup.fill === undefined ? setup.switches : (setup.switches & ~15) | setup.fill;
  if (!saved || switches !== 0) machine.apply({ kind: 'panel', action: { set: 'data', value: switches } });
  // The stimulus goes last, so that what it does at time 0 meets a loaded machine.
  const stimulus = media.inputs.find((input) => input.kind === 'stimulus');
  for (const input of media.inputs) if (input !== stimulus) machine.apply(input);
  if (!saved) loadPrograms(machine, setup, output.warn);
  if (stimulus) applyStimulus(machine, stimulus.inputs, attach.stimulus?.path ?? '');
  return { machine, media };
}
