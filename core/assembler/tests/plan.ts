// A program's tests and assertions, gathered from its lines. Faults in them are the assembler's errors.
import type { SourceModule } from '../source-module';
import type { AssembledLine } from '../program';
import { isTestDirective, TestDirective } from '../test-directives';
import { checkAssertion } from './assertions';
import { type IncomingBranch, incomingBranchesTo } from './incoming-branches';
import { addCondition, type Conditions, inherited, noConditions } from './conditions';
import { closuresOf, constantOf, stringOf } from './expressions';

export interface Test {
  readonly name: string;
  /** The source whose module it is in, which may have it from an included file. */
  readonly module: string;
  /** Its TEST and ENDT lines. */
  readonly first: AssembledLine;
  readonly last: AssembledLine;
  readonly conditions: Readonly<Conditions>;
  /** Those between the two. */
  readonly assertions: readonly AssembledLine[];
}

export interface TestPlan {
  readonly tests: readonly Test[];
  /** Assertions take no words, so each belongs to the address of the instruction after it. */
  readonly assertions: ReadonlyMap<number, readonly AssembledLine[]>;
  /** By address, the branches that pass over some of their target's assertions. */
  readonly approaches: ReadonlyMap<number, IncomingBranch>;
  testAround(line: AssembledLine): Test | undefined;
}

type OpenTest = Pick<Test, 'name' | 'first'> & { conditions: Conditions; assertions: AssembledLine[] };

function nameIn(line: AssembledLine): string {
  return closuresOf(line)
    .map((part) => stringOf(part) ?? constantOf(part) ?? '')
    .join('');
}

/** Works through one module. */
class Planner {
  readonly tests = new Map<string, Test>();
  private readonly shared = noConditions();
  private open?: OpenTest;
  /** Assertions that have yet to meet their instruction. */
  private waiting: AssembledLine[] = [];

  constructor(
    private readonly module: SourceModule,
    private readonly assertions: Map<number, readonly AssembledLine[]>,
    private readonly members: Map<AssembledLine, Test>,
  ) {}

  plan(): void {
    for (const line of this.module.lines) {
      const { signature } = line.statement;
      if (line.instruction && this.waiting.length > 0)
        this.assertions.set(line.address, this.waiting.splice(0));
      if (line.length > 0 || signature?.mnemonic === 'ORG' || signature === TestDirective.TEST)
        this.refuseWaiting();
      if (signature === TestDirective.TEST) this.begin(line);
      else if (signature === TestDirective.ENDT) this.end(line);
      else if (isTestDirective(signature)) this.add(line);
    }
    this.refuseWaiting();
    this.refuseOpen();
  }

  private add(line: AssembledLine): void {
    if (addCondition(this.open?.conditions ?? this.shared, line)) return;
    checkAssertion(line);
    this.waiting.push(line);
    this.open?.assertions.push(line);
  }

  private begin(first: AssembledLine): void {
    this.refuseOpen();
    this.open = { name: nameIn(first), first, conditions: inherited(this.shared, first), assertions: [] };
  }

  private end(last: AssembledLine): void {
    const { open, module } = this;
    this.open = undefined;
    if (!open) {
      module.reporter.error(last, 'This ENDT has no TEST to belong to.');
      return;
    }
    if (this.tests.has(open.name))
      module.reporter.error(open.first, `An earlier test is also named "${open.name}". Choose another name.`);
    const test = { ...open, last, module: module.file };
    this.tests.set(test.name, test);
    for (const line of module.lines.slice(open.first.index, last.index + 1)) this.members.set(line, test);
  }

  private refuseOpen(): void {
    if (this.open) this.module.reporter.error(this.open.first, 'This test has no ENDT.');
  }

  private refuseWaiting(): void {
    for (const line of this.waiting.splice(0))
      this.module.reporter.error(
        line,
        'This is checked just before the next instruction, but no instruction follows it.',
      );
  }
}

export function planTests(modules: readonly SourceModule[]): TestPlan {
  const assertions = new Map<number, readonly AssembledLine[]>();
  const approaches = new Map<number, IncomingBranch>();
  const members = new Map<AssembledLine, Test>();
  const tests = modules
    .filter((module) => module.hasTestDirectives)
    .flatMap((module) => {
      const planner = new Planner(module, assertions, members);
      module.attempt(() => {
        planner.plan();
      });
      return [...planner.tests.values()];
    });
  for (const module of assertions.size > 0 ? modules : []) {
    module.attempt(() => {
      for (const branch of incomingBranchesTo(assertions, module.lines)) approaches.set(branch.site, branch);
    });
  }
  return { tests, assertions, approaches, testAround: (line) => members.get(line) };
}
