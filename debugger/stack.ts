// The call stack as the editor shows it.
import type { Statement } from '../core/debug-info/debug-info';
import { deviceName, levelText, returnLocation } from '../core/isa/assignments';
import { hex } from '../core/isa/numbers';
import type { Frame } from '../core/analysis/calls/call-frames';
import { NO_LEVEL } from '../core/machine/interrupts';
import type { Task } from './add-on';
import type { Debuggee } from './debuggee';
import { differsFromSource, instructionAt } from './disassembly';
import { libraryFrames } from './library-code';
import { linesAt, linesOf } from './shown-lines';
import type { Thread } from './thread';

/** A row without an address is a heading: it names the interrupt that the frames above it serve. */
export interface StackRow {
  readonly name: string;
  readonly address?: number;
  /** The call at which it stands, where `address` is in a library routine that is not shown. */
  readonly site?: number;
  readonly origin?: Statement;
}

const nameOf = ({ routine }: Statement, address: number, { names }: Debuggee): string =>
  routine?.name ?? names.labelOf(address) ?? hex(address);

/** A row for each macro that the address lies in, above the row of the line that made the first call. */
function rowsAt(address: number, debuggee: Debuggee, shown?: readonly Statement[]): StackRow[] {
  const lines = shown ?? linesAt(address, debuggee);
  if (lines.length === 0) {
    const label = debuggee.names.labelOf(address);
    return [
      {
        name: `${label === undefined ? hex(address) : `${label}:`} ${instructionAt(address, debuggee)}`,
        address,
      },
    ];
  }
  const change = differsFromSource(address, debuggee) ? ` (now ${instructionAt(address, debuggee)})` : '';
  const rows = lines.map((origin, depth) => {
    const macro = lines[depth - 1]?.macro;
    const name = macro === undefined ? nameOf(origin, address, debuggee) : `${macro} (macro)`;
    return { name: depth === lines.length - 1 ? name + change : name, address, origin };
  });
  return rows.reverse();
}

function heading({ level, device, site }: Frame, { computer, names }: Debuggee): StackRow {
  const returnsTo = computer.memory.words[returnLocation(level)] ?? site;
  const details = [
    levelText(level),
    device !== 0 && (deviceName(device) ?? `device ${hex(device, 2)}`),
    returnsTo !== site && `will return to ${names.labelOf(returnsTo) ?? hex(returnsTo)}`,
  ];
  return { name: details.filter(Boolean).join(', ') };
}

function rowsOf(frames: readonly Frame[], debuggee: Debuggee): StackRow[] {
  return frames.flatMap((frame) => [
    ...(frame.level === NO_LEVEL ? [] : [heading(frame, debuggee)]),
    ...rowsAt(frame.site, debuggee),
  ]);
}

/** `at` is a line to show in place of the thread's own. */
export function stackOf(thread: Thread, at?: Statement): StackRow[] {
  const { debuggee, calls, address, site, lines, hiddenFrames } = thread;
  // The thread's address stays, so that the Disassembly view still marks where the processor is.
  const top = rowsAt(site, debuggee, at ? linesOf(at) : lines).map((row) => ({ ...row, address, site }));
  return [...top, ...rowsOf(calls.frames.slice(hiddenFrames), debuggee)];
}

/** The rows from an address outward, without the library's innermost ones. */
function usersRows(address: number, frames: readonly Frame[], debuggee: Debuggee): StackRow[] {
  const hidden = libraryFrames(address, frames, debuggee);
  return [
    ...rowsAt(frames[hidden - 1]?.site ?? address, debuggee),
    ...rowsOf(frames.slice(hidden), debuggee),
  ];
}

/** Its address is the thread's, so that the Disassembly view still marks where the processor is. */
export function causeRow(origin: Statement, { debuggee, address, site }: Thread): StackRow {
  return {
    name: `${nameOf(origin, origin.address, debuggee)} (cause of the stop)`,
    address,
    site,
    origin,
  };
}

/** A task's own frames, without the handlers that have interrupted it. */
export function stackOfTask({ key, saved }: Task, thread: Thread): StackRow[] {
  const { debuggee, calls } = thread;
  if (key !== calls.task) return saved ? usersRows(saved.pr, calls.framesOf(key), debuggee) : [];
  const { frames } = calls;
  const outermost = frames.findLastIndex(({ level }) => level !== NO_LEVEL);
  const interrupted = frames[outermost];
  return interrupted ? usersRows(interrupted.site, frames.slice(outermost + 1), debuggee) : stackOf(thread);
}
