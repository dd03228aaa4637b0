// The memory that a program's modules fill, and whose each word is.
import { hex, MEMORY_WORDS } from '../isa/numbers';
import { Encoder } from './encoder';
import type { SourceModule } from './source-module';
import type { ObjectUnit } from './linking/object-unit';
import { type Unit, unitText } from './linking/unit';
import type { AssembledLine } from './program';

export class Emitter {
  readonly origins: (AssembledLine | undefined)[];
  /** The object that loaded each word. */
  readonly loaders: (ObjectUnit | undefined)[] = [];
  /** The start address that each module gives, in order. */
  readonly starts: { readonly unit: Unit; readonly address: number }[] = [];
  private hasSourceStart = false;
  private readonly memory: Uint16Array;
  private length = 0;

  constructor(lines: readonly AssembledLine[], hasObjects: boolean) {
    const end = lines.reduce((most, { address, length }) => Math.max(most, address + length), 0);
    this.memory = new Uint16Array(hasObjects ? MEMORY_WORDS : Math.min(end, MEMORY_WORDS));
    this.origins = new Array<AssembledLine | undefined>(this.memory.length);
    if (hasObjects) this.loaders.length = MEMORY_WORDS;
  }

  get words(): Uint16Array {
    return this.memory.slice(0, this.length);
  }

  emit(unit: SourceModule): void {
    const { lines, reporter } = unit;
    const encoder = new Encoder(reporter);
    for (const line of lines) {
      const { address, length, statement } = line;
      const first = statement.arguments[0];
      if (statement.signature?.mnemonic === 'END' && first) {
        if (this.hasSourceStart) {
          reporter.error(line, 'An earlier END has given the start address. Leave it out here.');
        } else {
          const start = encoder.argument(first, line);
          if (start !== undefined) this.starts.push({ unit, address: start });
          this.hasSourceStart = start !== undefined;
        }
      }
      const words = encoder.words(line);
      if (length === 0 || address + length > MEMORY_WORDS) continue;
      const overlap = this.claim(line, words);
      if (overlap !== undefined)
        reporter.warning(line, `This overlaps ${overlap}. Check the ORGs.`, 'overlap');
    }
  }

  load(unit: ObjectUnit): void {
    const { memory, origins, loaders } = this;
    let overlap: string | undefined;
    let end = [...unit.spans, ...unit.commonSpans].reduce((most, [, to]) => Math.max(most, to), 0);
    for (const { at, value, count } of unit.object.loads) {
      const [from, word] = [unit.addressOf(at), unit.valueOf(value)];
      end = Math.max(end, from + count);
      if (from + count > MEMORY_WORDS) continue;
      for (let address = from; address < from + count; address++) {
        const [line, loader] = [origins[address], loaders[address]];
        if (line?.words.length)
          overlap ??= `${line.file}, line ${line.statement.line + 1} at ${hex(address)}`;
        if (loader && loader !== unit) overlap ??= `${unitText(loader)} at ${hex(address)}`;
        memory[address] = word;
        origins[address] = undefined;
        loaders[address] = unit;
      }
      this.length = Math.max(this.length, from + count);
    }
    if (end > MEMORY_WORDS) unit.report('error', 'runs past #FFFF, the end of memory.');
    if (overlap !== undefined) unit.report('warning', `overlaps ${overlap}.`, 'overlap');
    if (unit.start !== undefined) this.starts.push({ unit, address: unit.start });
  }

  /** Gives a line its words, and says what had one of them and where. Reserving words takes none away. */
  private claim(line: AssembledLine, words: readonly number[]): string | undefined {
    const { address, length } = line;
    const isReserving = words.length === 0;
    let overlap: string | undefined;
    for (let at = address; at < address + length; at++) {
      const [earlier, loader] = [this.origins[at], this.loaders[at]];
      // The modules that share a common block each reserve it.
      if (earlier && !(earlier.isCommon && line.isCommon && (isReserving || earlier.words.length === 0))) {
        const file = earlier.file === line.file ? '' : `${earlier.file}, `;
        overlap ??= `${file}line ${earlier.statement.line + 1} at ${hex(Math.max(address, earlier.address))}`;
      }
      if (loader && !(line.isCommon && isReserving)) overlap ??= `${unitText(loader)} at ${hex(at)}`;
      if (!earlier || !isReserving) this.origins[at] = line;
      if (isReserving) continue;
      this.memory[at] = words[at - address] ?? 0;
      if (loader) this.loaders[at] = undefined;
    }
    line.words = words;
    if (!isReserving) this.length = Math.max(this.length, address + length);
    return overlap;
  }
}
