// Reads and checks a module's debug directives, once its symbols have their values.
import type { Routine, SourceText } from '../../debug-info/debug-info';
import { type Budget, costOfText } from '../budget';
import type { SourceModule } from '../source-module';
import type { AssembledLine, CommonBlock } from '../program';
import { DEBUG_DIRECTIVES, type DebugMnemonic } from './directives';
import { fail, numberIn, quotedIn } from './operands';
import { RoutineReader } from './routines';

/** What the code after a directive belongs to. */
export interface Annotation {
  readonly source: SourceText;
  readonly routine?: Routine;
  readonly line: number;
  readonly lastLine: number;
  /** The statement begins here. */
  readonly isEntry: boolean;
  readonly lineWord?: number;
}

/** A directive that ends a statement and begins none has an entry of undefined. */
export const annotations = new WeakMap<AssembledLine, Annotation | undefined>();

const DIRECTIVES = new Set<unknown>(DEBUG_DIRECTIVES);

class AnnotationReader {
  /** Null for a file that cannot be found: the program must still assemble without it. */
  private source?: SourceText | null;
  private open?: RoutineReader;
  private readonly sources = new Map<string, SourceText>();

  constructor(
    private readonly module: SourceModule,
    private readonly commons: readonly CommonBlock[],
    private readonly budget: Budget,
  ) {}

  read(line: AssembledLine): void {
    const mnemonic = line.statement.signature?.mnemonic as DebugMnemonic;
    switch (mnemonic) {
      case 'SOURCE':
        this.openSource(line);
        break;
      case 'LINE':
      case 'LINEPART':
      case 'LINEIN':
        annotations.set(line, this.statement(line, mnemonic));
        break;
      case 'ROUTINE':
      case 'ENDROUTINE':
        if ((mnemonic === 'ROUTINE') === (this.open !== undefined))
          fail(line, this.open ? 'The ROUTINE above has no ENDROUTINE.' : 'No ROUTINE is open here.');
        this.endRoutine();
        if (mnemonic === 'ROUTINE') this.open = new RoutineReader(line, this.commons);
        annotations.set(line, undefined);
        break;
      default:
        if (this.open) this.open.read(line, mnemonic);
        else fail(line, `${mnemonic} belongs between ROUTINE and ENDROUTINE.`);
    }
  }

  endRoutine(): void {
    this.open?.finish();
    this.open = undefined;
  }

  private openSource(line: AssembledLine): void {
    const [name, language] = [quotedIn(line, 0), quotedIn(line, 1)];
    const file = name === undefined ? '' : this.budget.find(name, line.file);
    this.source = null;
    if (typeof file === 'string' || language === undefined) return;
    if (!this.sources.has(file.path)) this.module.reporter.spend(line, costOfText(file.text.length));
    this.source = this.sources.get(file.path) ?? {
      path: file.path,
      language: language.toLowerCase(),
      lines: file.text.split(/\r\n|\r|\n/).map((text) => ({ text, hasOperation: false })),
    };
    this.sources.set(file.path, this.source);
  }

  private statement(line: AssembledLine, mnemonic: DebugMnemonic): Annotation | undefined {
    const [source, routine] = [this.source, this.open?.routine];
    const first = numberIn(line, 0, mnemonic === 'LINEIN' ? 0 : 1, mnemonic === 'LINEIN' ? 0xffff : Infinity);
    const last =
      first !== undefined && line.statement.arguments[1] ? numberIn(line, 1, first, Infinity) : first;
    if (source === undefined) fail(line, `${mnemonic} needs a SOURCE above it.`);
    if (!source || first === undefined || last === undefined) return undefined;
    const { length } = source.lines;
    return mnemonic === 'LINEIN'
      ? { source, routine, line: 0, lastLine: length - 1, isEntry: true, lineWord: first }
      : {
          source,
          routine,
          line: first - 1,
          lastLine: Math.min(last, length) - 1,
          isEntry: mnemonic === 'LINE',
        };
  }
}

export function readAnnotations(module: SourceModule, commons: readonly CommonBlock[], budget: Budget): void {
  const reader = new AnnotationReader(module, commons, budget);
  module.attempt(() => {
    for (const line of module.lines)
      if (!line.instruction && DIRECTIVES.has(line.statement.signature)) reader.read(line);
    reader.endRoutine();
  });
}

/** The statement of another language that a line was compiled from, if it was. */
export function compiledFrom(line: AssembledLine): Annotation | undefined {
  const { lines } = line.scope.table;
  const directive = lines.findLast((each) => each.index <= line.index && annotations.has(each));
  const annotation = directive && annotations.get(directive);
  return annotation?.lineWord === undefined ? annotation : undefined;
}
