// An assertion above a label shares the label's address, yet a branch to the label must not check it:
//
//           EXPECT  R2 == 10      once, and not on each round
//   .LOOP   SBRB,R2,15 .LOOP
//
// So such branches are watched too, to tell how execution has come to an address.
import type { AssembledLine } from '../program';
import { unwrap } from '../scope';
import type { Argument } from '../syntax';
import { fallsThrough } from '../../isa/behaviour';
import { INDIRECT_BIT } from '../../isa/slots';
import { Operation } from '../../isa/operation';

export interface IncomingBranch {
  readonly site: number;
  /** For each address that the branch can lead to, how many of the assertions there it passes over. */
  readonly outcomes: ReadonlyMap<number, number>;
}

type Assertions = ReadonlyMap<number, readonly AssembledLine[]>;

const INDEX_BITS = 7;

/** The operands that say where a line goes, unless that is worked out as it runs. */
function targetsOf({ instruction, statement, words: [word] }: AssembledLine): Argument[] {
  if (!instruction || word === undefined) return [];
  const isJump = instruction.operation === Operation.Branch || instruction.operation === Operation.Call;
  const isDirect = (word & (INDIRECT_BIT | INDEX_BITS)) === 0;
  return statement.arguments.filter(
    ({ slot: { kind } }) =>
      kind === 'branch' ||
      kind === 'hop' ||
      (isJump && (kind === 'value' || (kind === 'address' && isDirect))),
  );
}

function outcomeOf(
  { expression }: Argument,
  line: AssembledLine,
  assertions: Assertions,
): [number, number][] {
  if (!expression) return [];
  const address = (line.scope.table.valueOf(expression, line) ?? 0) & 0xffff;
  const { expression: target, line: writer } = unwrap({ expression, line });
  const named = target.kind === 'symbol' ? writer.scope.entry(target.key)?.line : undefined;
  const entrance = target.kind === 'here' ? writer : named;
  line.scope.table.reporter.spend(line, (assertions.get(address)?.length ?? 0) >> 2);
  const passed =
    entrance?.address === address
      ? assertions.get(address)?.filter(({ index }) => index < entrance.index)
      : [];
  return [[address, passed?.length ?? 0]];
}

export function incomingBranchesTo(
  assertions: Assertions,
  lines: readonly AssembledLine[],
): IncomingBranch[] {
  return lines.flatMap((line) => {
    const { instruction, address, length } = line;
    const ways = targetsOf(line).flatMap((target) => outcomeOf(target, line, assertions));
    if (!instruction || !ways.some(([, passed]) => passed > 0)) return [];
    if (fallsThrough(instruction) && instruction.operation !== Operation.Call)
      ways.push([address + length, 0]);
    const outcomes = new Map(ways);
    if (ways.some(([to, passed]) => outcomes.get(to) !== passed)) {
      line.scope.table.reporter.error(
        line,
        'Assertions take no words, so two ways out of this branch lead to one address. Put a NOP after the assertion that it passes over.',
      );
    }
    return { site: address, outcomes };
  });
}
