// The binary view and the Disassembly view. Addresses count words, but offsets and counts of memory are
// bytes, high byte first.
import { type Event, MemoryEvent } from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { chainOf } from '../../core/debug-info/statements';
import { hex, hexDigits, MEMORY_WORDS } from '../../core/isa/numbers';
import { bytesOfWords, wordsOfBytes } from '../../core/media/medium';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { instructionAt, type Row, rowsOf } from '../disassembly';
import type { Handlers } from '../dispatcher';
import { placeOf, referenceTo } from '../references';
import { type RequestContext, sourceAt, textOf, wholeNumber } from './context';

const MOST_ROWS = 2 * MEMORY_WORDS;
const INSTRUCTION_COLUMNS = 24;
const MOST_OPEN_VIEWS = 32;
/** A row outside memory. Later releases of VS Code hide it, but 1.100 shows it blank and never merges two of them. */
const NO_ROW: Dap.DisassembledInstruction = { address: '-1', instruction: '', presentationHint: 'invalid' };
/** Every release drops a row whose address is not a number. */
const DROPPED_ROW: Dap.DisassembledInstruction = { ...NO_ROW, address: 'none' };
/** The view opens with a request at this offset, and scrolls to the middle of all that it then holds. */
const OPENING_OFFSET = -200;

/** How many of `count` bytes from `first` lie in fitted memory, or with `fitted` false lie outside it. */
function stretchOf(first: number, count: number, fitted: boolean, { computer }: Debuggee): number {
  if (first >= 2 * MEMORY_WORDS) return fitted ? 0 : count;
  let length = 0;
  while (length < count && (first + length >= 0 && computer.memory.has((first + length) >> 1)) === fitted) {
    if (++length + first >= 2 * MEMORY_WORDS) return fitted ? length : count;
  }
  return length;
}

export class MemoryRequests {
  /** The bytes read through each reference: the hex editor refreshes only on an event that repeats it. */
  private readonly shown = new Map<string, { from: number; to: number }>();

  readonly handlers: Handlers = {
    readMemory: (args: Dap.ReadMemoryArguments) => this.read(args),
    writeMemory: (args: Dap.WriteMemoryArguments) => this.write(args),
    disassemble: (args: Dap.DisassembleArguments) => ({ instructions: this.disassemble(args) }),
  };

  constructor(private readonly context: RequestContext) {}

  /** Says that what the editor has read may have changed. */
  get changeEvents(): Event[] {
    if (!this.context.client.supportsMemoryEvent) return [];
    return Array.from(this.shown, ([reference, { from, to }]) => new MemoryEvent(reference, from, to - from));
  }

  private bytesAt(reference: string, offset: unknown): { debuggee: Debuggee; first: number } {
    const { debuggee, address } = placeOf(reference, this.context.run.target.threads);
    return { debuggee, first: 2 * address + wholeNumber('offset', offset, -(2 ** 24), 2 ** 30) };
  }

  private read({
    memoryReference,
    offset = 0,
    count,
  }: Dap.ReadMemoryArguments): Dap.ReadMemoryResponse['body'] {
    const { debuggee, first } = this.bytesAt(memoryReference, offset);
    const length = stretchOf(first, wholeNumber('count', count, 0), true, debuggee);
    const words = debuggee.computer.memory.words.subarray(first >> 1, (first + length + 1) >> 1);
    const bytes = bytesOfWords(words).subarray(first & 1, (first & 1) + length);
    const { from = offset, to = offset } = this.shown.get(memoryReference) ?? {};
    this.shown.delete(memoryReference);
    this.shown.set(memoryReference, { from: Math.min(from, offset), to: Math.max(to, offset + length) });
    if (this.shown.size > MOST_OPEN_VIEWS) this.shown.delete(this.shown.keys().next().value ?? '');
    return {
      address: referenceTo(Math.max(first >> 1, 0), debuggee),
      data: Buffer.from(bytes).toString('base64'),
      unreadableBytes: stretchOf(first + length, count - length, false, debuggee),
    };
  }

  private write({
    memoryReference,
    offset = 0,
    data,
    allowPartial,
  }: Dap.WriteMemoryArguments): Dap.WriteMemoryResponse['body'] {
    const { debuggee, first } = this.bytesAt(memoryReference, offset);
    if (!/^[\w+/-]*={0,2}$/.test(textOf('data', data))) throw new UserError('"data" must be base64.');
    const given = Buffer.from(data, 'base64');
    const length = stretchOf(first, given.length, true, debuggee);
    if (length < given.length && !allowPartial)
      throw new UserError(
        `Nothing was written: the machine has no word ${first < 0 ? 'below #0000' : hex((first + length) >> 1)}.`,
      );
    if (length > 0) {
      const address = first >> 1;
      const bytes = bytesOfWords(debuggee.computer.memory.words.subarray(address, (first + length + 1) >> 1));
      bytes.set(given.subarray(0, length), first & 1);
      debuggee.edit({ kind: 'memory', address, words: wordsOfBytes(bytes) });
      this.context.edited();
    }
    return { bytesWritten: length };
  }

  private disassemble(args: Dap.DisassembleArguments): Dap.DisassembledInstruction[] {
    const { run } = this.context;
    const { debuggee, address } = placeOf(
      args.memoryReference,
      run.target.threads,
      this.context.wordsInOffset(args.offset),
    );
    const { thread } = run.threadNumbered(debuggee.index + 1);
    const rows = rowsOf(
      debuggee,
      new Set([thread.address, ...thread.calls.frames.map(({ site }) => site)]),
      address,
    );
    const first =
      rows.findIndex((row) => row.address === address) +
      wholeNumber('instructionOffset', args.instructionOffset ?? 0);
    // Only the opening request needs blank rows, to keep its reference in the middle. Others would pile them up.
    const drops = run.target.settings.inWorkbench && args.instructionOffset !== OPENING_OFFSET;
    return Array.from(
      { length: wholeNumber('instructionCount', args.instructionCount, 0, MOST_ROWS) },
      (_, n) => {
        const row = rows[first + n];
        return row ? this.describeRow(row, debuggee) : drops ? DROPPED_ROW : NO_ROW;
      },
    );
  }

  private describeRow({ address, length, isData }: Row, debuggee: Debuggee): Dap.DisassembledInstruction {
    const words = [...debuggee.computer.memory.words.subarray(address, address + length)];
    const label = debuggee.names.labelOf(address);
    const symbol = label?.includes('+') ? undefined : label;
    const origin = debuggee.info.origins[address];
    const written = chainOf(origin).at(-1);
    const { inWorkbench } = this.context.run.target.settings;
    if (inWorkbench) this.context.servedCode.note(address, words, debuggee);
    const digits = words.map((word) => hexDigits(word)).join(' ');
    const text = isData ? `DFC ${hex(words[0] ?? 0)}` : instructionAt(address, debuggee);
    return {
      address: referenceTo(address, debuggee),
      // VS Code gives the bytes so wide a column that, beside another view, the instruction is out of sight.
      ...(inWorkbench
        ? { instruction: `${text.padEnd(INSTRUCTION_COLUMNS)} ${digits}` }
        : { instruction: text, instructionBytes: digits }),
      symbol,
      ...(written &&
        origin?.address === address && {
          location: sourceAt(written.source.path, this.context),
          line: written.line + this.context.firstLine,
        }),
    };
  }
}
