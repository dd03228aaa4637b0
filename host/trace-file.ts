// The timeline of a run on the command line, as a file for Perfetto.
import { debugInfoOf } from '../core/assembler/debug';
import { AddressNames } from '../core/debug-info/address-names';
import type { Program } from '../core/assembler/program';
import { durationText } from '../core/isa/numbers';
import type { Machine } from '../core/system/machine';
import { describedSpans, perfettoText } from '../core/analysis/trace/perfetto';
import { Trace } from '../core/analysis/trace/trace';
import { writeWhole } from './files';

/** Starts recording, if there is a file. Gives what to call at the end, to write it. */
export function startTrace(
  file: string | undefined,
  machine: Machine,
  programs: readonly (Program | undefined)[],
  warn: (message: string) => void,
): () => void {
  if (file === undefined) return () => undefined;
  const traces = machine.computers.map((computer, index) => {
    const program = programs[index];
    const info = program && debugInfoOf(program);
    return new Trace(computer, machine.events, info && new AddressNames(info)).withTasksOf(info);
  });
  return () => {
    writeWhole(file, perfettoText(traces.map((trace) => describedSpans(trace, machine.time))));
    const from = Math.max(...traces.map((trace) => trace.completeFrom));
    if (from > 0)
      warn(
        `The run has too many events for one trace, so ${file} is complete only from ${durationText(from)}.`,
      );
  };
}
