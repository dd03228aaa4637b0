// A data breakpoint on a typed variable. It speaks of elements, values and statements, and it takes a value that is
// stored word by word for one change.
import { ancestorOf } from '../../core/debug-info/statements';
import type { StaticVariable } from '../../core/debug-info/static-variables';
import { instructionOf } from '../../core/isa/instructions';
import { Operation } from '../../core/isa/operation';
import type { Debuggee } from '../debuggee';
import { languageIn } from '../languages';
import { genericNotation } from '../languages/generic-notation';
import { elementAround } from './subjects';
import type { Notice } from './watch-monitor';
import { changeText, readText } from './watch-texts';

interface Access {
  readonly address: number;
  readonly isWrite: boolean;
  readonly word: number;
  /** The instruction that makes it, and the user's own that stands for that. */
  readonly site?: number;
  readonly ownSite?: number;
  /** Who makes it, in the machine's terms. */
  readonly cause: string;
}

/** The accesses to one element, as far as they have come. */
interface Transfer {
  readonly old: readonly number[];
  readonly words: number[];
  steps: number;
  site?: number;
  /** The word that is expected next, and the instruction that is to move it. */
  next: { readonly address: number; readonly site?: number };
}

/** The next instruction, if that moves the next register just as this one moves its own. */
function continuationOf(site: number, { info, computer }: Debuggee): number | undefined {
  const { words } = computer.memory;
  const own = instructionOf(words[site] ?? 0);
  const next = site + (own?.length ?? 0);
  const registerAt = (address: number) => ((words[address] ?? 0) >> 4) & 15;
  const statementAt = (address: number) => ancestorOf(info.origins[address], 'compiled');
  const continues =
    (own?.operation === Operation.Store || own?.operation === Operation.Load) &&
    instructionOf(words[next] ?? 0)?.operation === own.operation &&
    registerAt(next) === registerAt(site) + 1 &&
    statementAt(next) === statementAt(site);
  return continues ? next : undefined;
}

export class VariableWatch {
  private transfer?: Transfer;

  /** `debuggee` reads names in the variable's routine. */
  constructor(
    private readonly within: StaticVariable,
    private readonly debuggee: Debuggee,
  ) {}

  /** Gives nothing while more of the value is to come. */
  accessed({ address, isWrite, word, site, ownSite, cause }: Access): Partial<Notice> | undefined {
    const { within, debuggee } = this;
    const { type } = within.variable;
    const offset = (address - within.address) % type.length;
    const old = [
      ...debuggee.computer.memory.words.subarray(address - offset, address - offset + type.length),
    ];
    const { next } = this.transfer ?? {};
    const continues = offset > 0 && next?.address === address && next.site === site;
    const transfer = (continues ? this.transfer : undefined) ?? {
      old,
      words: [...old],
      steps: 0,
      next: { address },
    };
    const later =
      site === undefined || offset === type.length - 1 ? undefined : continuationOf(site, debuggee);
    if (!continues || transfer.site !== site) transfer.steps++;
    transfer.words[offset] = word;
    this.transfer = Object.assign(transfer, { site, next: { address: address + 1, site: later ?? site } });
    if (later !== undefined) return undefined;
    const statement = ancestorOf(debuggee.info.origins[ownSite ?? -1], 'compiled');
    const by = statement?.routine ? `line ${statement.line + 1} in ${statement.routine.name}` : cause;
    const { notation = genericNotation } = languageIn(debuggee);
    const name = elementAround(address, within);
    const shown = (words: readonly number[]) => notation.valueText(words, type);
    const text = (isAhead: boolean) =>
      isWrite
        ? changeText(name, shown(transfer.old), shown(transfer.words), by, isAhead)
        : readText(name, shown(transfer.old), by, isAhead);
    return { debuggee, text, steps: transfer.steps };
  }
}
