// Keeps the variables that a loop assigns in temporaries while it runs. Each is loaded before the outermost loop that
// allows it, and stored on each way out where it may be read again.
import {
  assignment,
  forEachNode,
  inputsOf,
  jump,
  mayOverlap,
  retarget,
  someNode,
  substituteIn,
} from '../ir/instructions';
import type { Block, Cell, Routine, ValueOf } from '../ir/ir';
import { type Loop, optimisableLoops } from './loops';
import { Liveness } from './variables';

function candidatesOf(loop: Loop): Map<Cell, ValueOf<'load'>> {
  const candidates = new Map<Cell, ValueOf<'load'>>();
  const accessed = new Set<Cell | undefined>();
  for (const target of loop.targets) {
    if (target.op !== 'load') continue;
    const { cell } = target.place;
    accessed.add(cell);
    if (cell?.isScalar && (cell.kind === 'local' || loop.isCounted)) candidates.set(cell, target);
  }
  for (const { instructions, exit } of loop.blocks)
    for (const input of [...instructions, exit].flatMap(inputsOf))
      forEachNode(input, (node) => {
        if (node.op === 'load') accessed.add(node.place.cell);
      });
  const shared = [...accessed].filter((cell) => !cell?.isPrivate);
  return new Map(
    [...candidates].filter(
      ([cell]) => cell.isPrivate || !shared.some((other) => other !== cell && mayOverlap(cell, other)),
    ),
  );
}

const reads = ({ instructions }: Block, cell: Cell): boolean =>
  instructions
    .flatMap(inputsOf)
    .some((input) => someNode(input, (node) => node.op === 'load' && node.place.cell === cell));

export function promoteVariables(routine: Routine): void {
  const liveness = new Liveness(routine);
  const following = new Map(routine.blocks.map((block, at) => [block, routine.blocks[at + 1]]));
  const outOfLine: Block[] = [];
  /** The blocks of stores that lie between a block and the next. */
  const between = new Map<Block, Block[]>();
  const isNeeded = (cell: Cell, block: Block) =>
    block.exit.op === 'fail' ? reads(block, cell) : !cell.isPrivate || liveness.isLiveInto(block, cell);

  for (const loop of optimisableLoops(routine).reverse()) {
    const statements = [...loop.blocks].flatMap(({ instructions, exit }) =>
      [...instructions, exit].map(({ origin }) => origin.range),
    );
    const promoted = new Map(
      Array.from(candidatesOf(loop), ([cell, variable]) => {
        const temporary = routine.temporary(variable.type, cell.kind === 'dummy' ? undefined : variable);
        cell.mayBeStale = true;
        temporary.temporary.promoted = cell;
        cell.promotedIn = new Set([...(cell.promotedIn ?? []), ...statements]);
        loop.prepare(temporary, variable);
        return [cell as Cell | undefined, { cell, variable, temporary }];
      }),
    );
    for (const block of promoted.size > 0 ? loop.blocks : []) {
      substituteIn(block, (node) =>
        node.op === 'load' ? promoted.get(node.place.cell)?.temporary : undefined,
      );
      for (const target of new Set(block.exit.targets)) {
        const origin = { range: block.exit.origin.range, isMoved: true };
        const needed = loop.blocks.has(target)
          ? []
          : [...promoted.values()].filter(({ cell }) => isNeeded(cell, target));
        if (needed.length === 0) continue;
        const stores = {
          instructions: needed.map(({ variable, temporary }) => assignment(variable, temporary, origin)),
          exit: jump(target, origin),
        };
        retarget(block, (each) => (each === target ? stores : each));
        if (following.get(block) !== target) {
          outOfLine.push(stores);
          continue;
        }
        between.set(block, [stores, ...(between.get(block) ?? [])]);
        following.set(block, stores);
      }
    }
  }
  routine.blocks = [
    ...routine.blocks.flatMap((block) => [block, ...(between.get(block) ?? [])]),
    ...outOfLine,
  ];
}
