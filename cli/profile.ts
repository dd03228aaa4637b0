// The profile of a run on the command line.
import { assemble } from '../core/assembler/assembler';
import { debugInfoOf } from '../core/assembler/debug';
import type { Program } from '../core/assembler/program';
import type { Machine } from '../core/system/machine';
import { Profiler } from '../core/analysis/profile/profiler';
import { profileOf } from '../core/analysis/profile/report';
import { attemptAll } from '../host/attempt-all';
import { optionalOutput } from '../host/files';
import { cpuProfileOf, profileText } from '../host/profile-files';

/** Starts profiling, if either file is wanted. Gives what to call at the end, to write them. */
export function startProfile(
  { profile, profileReport }: { readonly profile?: string; readonly profileReport?: string },
  machine: Machine,
  programs: readonly (Program | undefined)[],
): () => void {
  if (profile === undefined && profileReport === undefined) return () => undefined;
  const began = machine.time;
  const profilers = machine.computers.map(
    (computer, index) => new Profiler(debugInfoOf(programs[index] ?? assemble({ modules: [] })), computer),
  );
  return () => {
    const result = profileOf(profilers, machine.time - began);
    attemptAll([
      optionalOutput(profile, () => cpuProfileOf(result)),
      optionalOutput(profileReport, () => profileText(result)),
    ]);
  };
}
