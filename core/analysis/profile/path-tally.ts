// Translated code cannot afford a call for each instruction, so it only counts the paths that it takes through its
// blocks. This gives each region a set of such counters for each chain of calls, and later credits the instructions.
import type { Path } from '../../machine/translator/paths';
import type { CallNode } from '../calls/call-tree';

const MOST_COUNTS = 2 ** 16;

type Paths = readonly Path[];

export class PathTally {
  readonly counts = new Float64Array(MOST_COUNTS);
  private readonly places = new Map<Paths, Map<CallNode, number>>();
  private used = 0;

  /** `credit` is given the instructions that the counts stand for. */
  constructor(
    private readonly credit: (node: CallNode, site: number, count: number, nanoseconds: number) => void,
  ) {}

  placeOf(paths: Paths, node: CallNode): number {
    const { latest } = node;
    if (latest.paths !== paths) {
      latest.place = this.places.get(paths)?.get(node) ?? this.makePlace(paths, node);
      latest.paths = paths;
    }
    return latest.place;
  }

  /** Hands over all that has been counted, and starts afresh. */
  settle(): void {
    for (const [paths, places] of this.places) {
      for (const [node, place] of places) {
        node.latest.paths = undefined;
        paths.forEach((path, number) => {
          const count = this.counts[place + number] ?? 0;
          if (count > 0) for (const [site, time] of path) this.credit(node, site, count, count * time);
        });
      }
    }
    this.places.clear();
    this.counts.fill(0, 0, this.used);
    this.used = 0;
  }

  private makePlace(paths: Paths, node: CallNode): number {
    if (this.used + paths.length > MOST_COUNTS) this.settle();
    const place = this.used;
    this.used += paths.length;
    this.places.set(paths, (this.places.get(paths) ?? new Map<CallNode, number>()).set(node, place));
    return place;
  }
}
