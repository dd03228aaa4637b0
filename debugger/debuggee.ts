// Programs loaded into a machine.
import { UnsetWords } from '../core/analysis/unset-words';
import { assemble } from '../core/assembler/assembler';
import { debugInfoOf } from '../core/assembler/debug';
import type { Program } from '../core/assembler/program';
import { AddressNames } from '../core/debug-info/address-names';
import type { DebugInfo, Statement } from '../core/debug-info/debug-info';
import type { Computer } from '../core/machine/computer';
import type { ComputerInput } from '../core/machine/computer-input';
import type { Machine } from '../core/system/machine';
import type { AttachedMedia } from '../host/media/attached-media';
import type { Attachments } from '../host/media/drives';
import { type ProgramFile, readProgram, sourcesOf } from '../host/program-file';
import { planRun, type RunPlan } from '../host/run-plan';
import { setUp } from '../host/setup';
import { readSnapshot, type SavedMachine } from '../host/snapshot-file';
import { setUpTest } from '../host/testing/setup';
import { deckPlan } from './batch/setup';
import type { LaunchSettings } from './launch-arguments';
import { libraryCodeOf } from './library-code';

/** One processor and its program: a thread, to the editor. */
export interface Debuggee {
  /** 0, or 1 for the second processor of a III/70. */
  readonly index: number;
  readonly machine: Machine;
  readonly computer: Computer;
  /** Empty where there is no source. */
  readonly info: DebugInfo;
  /** Only for what is the assembler's own: its tests, its warnings and its link map. */
  readonly program: Program;
  readonly names: AddressNames;
  /** The line on which expressions are read, where that is not the one at PR. */
  readonly line?: Statement;
  /** The instruction at which that line's frame stands. */
  readonly site?: number;
  /** Where other code stands that has been interrupted, or is waiting as a task. */
  readonly interrupted?: readonly number[];
  /** Nonzero at each instruction that steps pass over. Only a program with compiled code has this. */
  readonly library?: Uint8Array;
  /** Absent unless the run has been followed from its start, and has code that is compiled for checks. */
  readonly unset?: UnsetWords;
  /** Gives the machine an input for this processor. */
  readonly edit: (input: ComputerInput) => void;
}

export interface Target {
  readonly settings: LaunchSettings;
  /** The launch's attachments together with the project's. */
  readonly attach: Attachments;
  readonly machine: Machine;
  readonly media: AttachedMedia;
  readonly threads: readonly Debuggee[];
  /** What `program` names, or the system that runs a deck. */
  readonly file?: ProgramFile;
  /** What `snapshot` names. */
  readonly saved?: SavedMachine;
  /** The files that the run reads or writes, which saving the machine must not replace. */
  readonly filesInUse: readonly string[];
}

function planOf(settings: LaunchSettings): RunPlan {
  const { program, deck, build, snapshot, test } = settings;
  if (deck) return deckPlan(deck, settings);
  return planRun(
    {
      ...settings,
      first: program === undefined ? undefined : readProgram(program, build),
      ignoresProject: snapshot !== undefined || test !== undefined,
    },
    (file) => readProgram(file, { ...build, language: undefined }),
  );
}

export function loadTarget(settings: LaunchSettings, output: Parameters<typeof setUp>[1]): Target {
  const plan = planOf(settings);
  const { first, second, attach } = plan;
  const files = [first, second];
  const saved = settings.snapshot === undefined ? undefined : readSnapshot(settings.snapshot);
  const { machine, media } =
    first && settings.test !== undefined
      ? setUpTest(first, settings.test, output)
      : setUp({ ...settings, ...plan, second, saved }, output);
  const threads = machine.computers.map((computer, index): Debuggee => {
    const own = files[index]?.assembly?.program ?? assemble({ modules: [] });
    const other = files[1 - index]?.assembly?.program;
    // Shared code has its source in whichever program assembled it.
    const originOf = (address: number) =>
      own.originOf(address) ?? (computer.memory.isShared(address) ? other?.originOf(address) : undefined);
    const program = { ...own, originOf };
    const ownInfo = debugInfoOf(own);
    const shared = other && debugInfoOf(other).origins;
    const origins = ownInfo.origins.map(
      (origin, address) => origin ?? (computer.memory.isShared(address) ? shared?.[address] : undefined),
    );
    const info = { ...ownInfo, origins };
    const edit = (input: ComputerInput) => machine.apply({ ...input, processor: index });
    const library = settings.justMyCode ? libraryCodeOf(info) : undefined;
    const unset = saved ? undefined : UnsetWords.of(info, machine, computer);
    return { index, machine, computer, info, program, names: new AddressNames(info), library, unset, edit };
  });
  const filesInUse = [
    ...files.flatMap((file) => (file ? sourcesOf(file) : [])),
    ...Object.values(attach).map(({ path }) => path),
  ];
  return { settings, attach, machine, media, threads, file: first, saved, filesInUse };
}
