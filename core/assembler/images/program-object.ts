// A whole linked program as one module of standard binary; docs/objects.md describes it.
import { assemble } from '../assembler';
import { LOAD_ADDRESS } from '../linker';
import { type Build, errorsOf, type Program, segmentsOf } from '../program';
import { hex } from '../../isa/numbers';
import { FIRST_RELOCATED, Item, MASKED_WORDS } from '../../media/object/items';
import { joined } from '../../media/object/media';
import { moduleName, wordsOfName } from '../../media/object/names';
import { END_OF_FILE, MAX_RECORD_BYTES, recordsOf } from '../../media/object/records';
import { MediumError } from '../../media/medium';

/** A run of one value this long is written as a fill. */
const SHORTEST_FILL = 8;

/** A program as the loader is to see it: from 0 if relocatable, with the words that move marked. */
interface Loadable {
  readonly program: Program;
  readonly isRelocatable: boolean;
  readonly moves: (address: number) => boolean;
  readonly startMoves: boolean;
}

/** Assembles at two more addresses: a word must then stay as it is, or move with the program. */
function relocatable(build: Build, linked: Program): Loadable {
  const shifts = [1, LOAD_ADDRESS];
  const at = (loadAddress: number) =>
    loadAddress === LOAD_ADDRESS && build.loadAddress === undefined
      ? linked
      : assemble({ ...build, loadAddress });
  const program = at(0);
  const shifted = shifts.map(at);
  const refuse = (place: string): never => {
    throw new MediumError(
      `${place} depends on the load address in a way that a loader cannot follow. Give the program an ORG`,
    );
  };
  const [error] = [program, ...shifted].flatMap(errorsOf);
  if (error) refuse(`${error.file}, line ${error.line + 1},`);
  const movement = (
    value: number,
    valueAt: (other: Program, shift: number) => number | undefined,
    place: () => string,
  ) => {
    const movesBy = (factor: number) =>
      shifted.every(
        (other, n) => valueAt(other, shifts[n] ?? 0) === ((value + factor * (shifts[n] ?? 0)) & 0xffff),
      );
    return movesBy(1) || (movesBy(0) ? false : refuse(place()));
  };
  const moving = Array.from(program.words, (word, address) =>
    movement(
      word,
      (other, shift) => other.words[address + shift],
      () => {
        const origin = program.originOf(address);
        return origin ? `${origin.file}, line ${origin.statement.line + 1},` : `the word at ${hex(address)}`;
      },
    ),
  );
  const startMoves =
    program.start !== undefined &&
    movement(
      program.start,
      (other) => other.start,
      () => 'the start address',
    );
  return { program, isRelocatable: true, moves: (address) => moving[address] ?? false, startMoves };
}

function itemsOf({ program, isRelocatable, moves, startMoves }: Loadable): number[] {
  const located = isRelocatable ? FIRST_RELOCATED : 0;
  const items = [
    Item.name,
    ...wordsOfName(moduleName(program.name ?? '')),
    ...(isRelocatable ? [Item.endDeclarations] : []),
  ];
  for (const { address, words } of segmentsOf(program)) {
    items.push(Item.locate | located, address);
    for (let at = 0; at < words.length;) {
      let run = 0;
      while (words[at + run] === words[at] && !moves(address + at + run) && address + at + run < 0xffff)
        run++;
      const data = words.subarray(at, at + MASKED_WORDS);
      const mask = data.reduce(
        (bits, _, n) => bits | (moves(address + at + n) ? FIRST_RELOCATED >> n : 0),
        0,
      );
      if (run >= SHORTEST_FILL) items.push(Item.fill | located, address + at + run, words[at] ?? 0);
      else items.push((data.length << 8) | mask, ...data);
      at += run >= SHORTEST_FILL ? run : data.length;
    }
  }
  // Reserved words at the end belong to the module too, so the next one must load after them.
  const end = [
    ...[...program.lines, ...program.commons].map(({ address, length }) => address + length),
    ...program.modules.flatMap(({ spans }) => spans.map(([, to]) => to)),
  ].reduce((last, each) => Math.max(last, each), 0);
  if (isRelocatable && end > program.words.length) items.push(Item.locate | located, end);
  const { start } = program;
  return [
    ...items,
    ...(start === undefined ? [Item.end] : [Item.endAndStart | (startMoves ? FIRST_RELOCATED : 0), start]),
  ];
}

/** One module: relocatable unless any of the program's modules has an ORG. `program` is the build, assembled. */
export function objectOf(build: Build, program: Program): Uint8Array {
  const isAbsolute = program.modules.some((module) => module.isAbsolute);
  const items = itemsOf(
    isAbsolute
      ? { program, isRelocatable: false, moves: () => false, startMoves: false }
      : relocatable(build, program),
  );
  return joined([...recordsOf(items, MAX_RECORD_BYTES), END_OF_FILE]);
}
