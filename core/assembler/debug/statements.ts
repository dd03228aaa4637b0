// A module's lines as a tree of statements. A line's parent is the macro call or INCLUDE that brought it in, unless
// it lies in a REPT there, or after a directive that begins a statement of another language.
import type { DataItem, SourceText, Statement, StatementKind } from '../../debug-info/debug-info';
import { endOf } from '../blocks';
import { branchTargets, type Code } from '../flow/control-flow';
import { type AssembledLine, macroOf, type Module, type Program } from '../program';
import { unwrap } from '../scope';
import { type Annotation, annotations } from './annotations';
import type { ScopeDescriber } from './scopes';

type OpenStatement = { -readonly [Key in keyof Statement]: Statement[Key] } & {
  children: Statement[];
  entries?: number[];
};

const KINDS: Partial<Record<string, StatementKind>> = {
  DFC: 'data',
  DFF: 'data',
  DFD: 'data',
  RES: 'reservation',
  INCLUDE: 'include',
  REPT: 'repetition',
};
const FLOAT_LENGTHS: Partial<Record<string, number>> = { DFF: 2, DFD: 3 };

const statementsByLine = new WeakMap<AssembledLine, OpenStatement>();

/** What a line has become in its program's debug information, once that has been made. */
export const statementOf = (line: AssembledLine | undefined): Statement | undefined =>
  line && statementsByLine.get(line);

function kindOf({ instruction, statement }: AssembledLine): StatementKind {
  if (instruction) return 'instruction';
  return macroOf(statement) ? 'macro call' : (KINDS[statement.signature?.mnemonic ?? ''] ?? 'directive');
}

function itemsOf(line: AssembledLine): DataItem[] {
  const floatLength = FLOAT_LENGTHS[line.statement.signature?.mnemonic ?? ''];
  let next = line.address;
  return line.statement.arguments.map(({ expression }) => {
    const given = expression && unwrap({ expression, line }).expression;
    const text = given?.kind === 'string' ? given.text : undefined;
    const length = floatLength ?? (text === undefined ? 1 : Math.ceil(text.length / 2));
    const kind = floatLength ? 'float' : text === undefined ? 'number' : 'text';
    next += length;
    return { kind, address: next - length, length, isPadded: (text ?? '').length % 2 === 1 };
  });
}

/** What is open among the lines of one macro call, include or module. */
interface Nesting {
  readonly repetitions: { readonly statement: OpenStatement; readonly end: number }[];
  foreign?: OpenStatement;
  /** The next instruction begins that statement. */
  awaitsEntry?: boolean;
  /** The foreign statements so far, by routine or file, and then by line. */
  readonly known: Map<unknown, OpenStatement[]>;
}

export class StatementDescriber {
  readonly statements: Statement[] = [];
  private readonly nestings = new Map<AssembledLine | undefined, Nesting>();

  constructor(
    private readonly module: Module,
    private readonly sources: ReadonlyMap<string, SourceText>,
    private readonly scopes: ScopeDescriber,
    private readonly testPlan: Program['testPlan'],
  ) {
    for (const line of module.lines) if (line.statement.label ?? line.statement.operation) this.add(line);
  }

  private add(line: AssembledLine): void {
    const [source, file] = [this.sources.get(line.file), this.module.files.get(line.file)];
    if (!source || !file) return;
    const { address, length, words, instruction, caller } = line;
    const { label, signature, line: number } = line.statement;
    const nesting = this.nestingOf(caller);
    const { repetitions } = nesting;
    for (let open = repetitions.at(-1); open; open = repetitions.at(-1)) {
      if (number > open.statement.line && number <= open.end) break;
      repetitions.pop();
    }
    const around = caller && statementsByLine.get(caller);
    if (annotations.has(line)) this.annotate(nesting, annotations.get(line), line, around);
    const parent = repetitions.at(-1)?.statement ?? nesting.foreign ?? around;
    const kind = kindOf(line);
    const test = this.testPlan.testAround(line);
    const statement = this.push(
      {
        kind,
        source,
        line: number,
        lastLine: number,
        parent,
        children: [],
        scope: this.scopes.scope(line.scope),
        routine: parent?.routine,
        label: label?.key,
        macro: kind === 'macro call' ? signature?.mnemonic : undefined,
        address,
        length,
        words,
        instruction,
        branchTargets: instruction && branchTargets(line as Code),
        items: kind === 'data' ? itemsOf(line) : undefined,
        isLibrary: this.module.isShipped && this.module.fromLibrary,
        isInTest: test !== undefined && caller === test.first.caller,
      },
      parent,
    );
    statementsByLine.set(line, statement);
    if (kind === 'repetition') repetitions.push({ statement, end: endOf(file, number) });
    if (instruction) this.noteEntry(line);
  }

  private push(statement: OpenStatement, parent: OpenStatement | undefined): OpenStatement {
    this.statements.push(statement);
    parent?.children.push(statement);
    return statement;
  }

  private nestingOf(caller: AssembledLine | undefined): Nesting {
    const nesting = this.nestings.get(caller) ?? { repetitions: [], known: new Map() };
    this.nestings.set(caller, nesting);
    return nesting;
  }

  private annotate(
    nesting: Nesting,
    annotation: Annotation | undefined,
    { address, scope }: AssembledLine,
    parent: OpenStatement | undefined,
  ): void {
    nesting.foreign = undefined;
    nesting.awaitsEntry = annotation?.isEntry;
    if (!annotation) return;
    const { source, routine, line, lastLine, lineWord } = annotation;
    const known = nesting.known.get(routine ?? source) ?? [];
    nesting.known.set(routine ?? source, known);
    const earlier = known[line]?.source === source && lineWord === undefined ? known[line] : undefined;
    const kind = lineWord === undefined ? 'compiled' : 'interpreted';
    const place = { source, line, lastLine, address, scope: this.scopes.scope(scope), routine, parent };
    const statement =
      earlier ??
      this.push({ kind, ...place, children: [], length: 0, words: [], entries: [], lineWord }, parent);
    statement.lastLine = Math.max(statement.lastLine, lastLine);
    nesting.foreign = known[line] = statement;
  }

  /** A statement's first instruction may come from a macro. */
  private noteEntry({ address, caller }: AssembledLine): void {
    for (let around = caller; ; around = around.caller) {
      const nesting = this.nestingOf(around);
      if (nesting.awaitsEntry) nesting.foreign?.entries?.push(address);
      nesting.awaitsEntry = false;
      if (!around) return;
    }
  }
}
