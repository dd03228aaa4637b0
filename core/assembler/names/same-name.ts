// Which of the places that spell a name alike are one name, across modules and programs.
import type { Location } from '../program';
import type { NameUse, Survey } from './findings';
import type { Region } from './region';
import { appendTo } from '../lists';

/** The surveys of the modules that may be linked together. */
export type ProgramSurvey = readonly Survey[];

type Place = Pick<Location, 'file' | 'line' | 'start'>;
type Node = string | Region | ProgramSurvey | Survey;

export const placeKey = ({ file, line, start }: Place): string => `${line}:${start} ${file}`;

function usesIn({ uses }: Survey, key: string): readonly NameUse[] {
  const all = uses.get(key) ?? [];
  if (!all.some(({ isFallback }) => isFallback)) return all;
  const settled = new Set(all.filter(({ isFallback }) => !isFallback).map(placeKey));
  return all.filter((use) => !use.isFallback || !settled.has(placeKey(use)));
}

/** Joins places to the regions that they use, and regions to those whose names they see. */
class NameGraph {
  private readonly edges = new Map<Node, Node[]>();
  private readonly usesByPlace = new Map<Node, NameUse[]>();

  constructor(
    private readonly key: string,
    private readonly ships: (path: string) => boolean,
  ) {}

  addProgram(program: ProgramSurvey): void {
    const modules = program.map((survey) => ({ survey, uses: usesIn(survey, this.key) }));
    const isOffered = modules.some(
      ({ survey, uses }) => uses.some(isDeclaration) && this.hasOwn(uses, survey.symbols),
    );
    for (const { survey, uses } of modules) {
      const { file, symbols, macros, commons } = survey;
      // A shipped module keeps to itself any name that the user offers too.
      if (
        isOffered &&
        this.ships(file) &&
        uses.some(({ role, region }) => role === 'definition' && region === symbols)
      )
        continue;
      const isDeclared = uses.some(isDeclaration);
      if (isDeclared) this.join(symbols, program);
      // The first module stands for the common blocks of the whole program.
      this.join(commons, program[0] ?? survey);
      const overridden = [symbols, macros].filter(
        (region) => this.hasOwn(uses, region) || (region === symbols && isDeclared && isOffered),
      );
      this.addUses(uses.filter((use) => !(overridden.includes(use.region) && this.givesWay(use))));
    }
  }

  usesJoinedTo(place: Place): NameUse[] {
    const reached = new Set<Node>([placeKey(place)]);
    for (const node of reached) for (const next of this.edges.get(node) ?? []) reached.add(next);
    return [...reached].flatMap((node) => this.usesByPlace.get(node) ?? []);
  }

  private hasOwn(uses: readonly NameUse[], region: Region): boolean {
    return uses.some((use) => use.region === region && isAlwaysDefined(use) && !this.ships(use.file));
  }

  /** A user's own name has nothing to do with the shipped one that it hides, unless shipped code uses it. */
  private givesWay({ file, role, reach }: NameUse): boolean {
    return this.ships(file) && (role !== 'reference' || reach === 'uncalled');
  }

  private addUses(uses: readonly NameUse[]): void {
    for (const use of uses) {
      const place = placeKey(use);
      appendTo(this.usesByPlace, place, use);
      this.join(place, use.region);
    }
    const regions = new Set(uses.map(({ region }) => region));
    for (const region of regions) {
      for (const outer of region.hidden.has(this.key) ? [] : region.outer) {
        this.join(region, outer);
        regions.add(outer);
      }
    }
  }

  private join(one: Node, other: Node): void {
    appendTo(this.edges, one, other);
    appendTo(this.edges, other, one);
  }
}

export const isDeclaration = ({ role }: NameUse): boolean => role === 'declaration';
export const isAlwaysDefined = ({ role, reach }: NameUse): boolean =>
  role === 'definition' && reach === 'always';

/** The uses that are one name with the use at a place, under any conditions. One place may have several. */
export function usesOfName(
  key: string,
  place: Place,
  programs: readonly ProgramSurvey[],
  ships: (path: string) => boolean,
): NameUse[] {
  // Seen from the shipped software, nothing gives way.
  const graph = new NameGraph(key, ships(place.file) ? () => false : ships);
  for (const program of programs) graph.addProgram(program);
  return graph.usesJoinedTo(place);
}
