// Reads and checks a module's debug directives, once its symbols have their values.
import type { Routine, SourceText } from '../../debug-info/debug-info';
import { type Bound, ENCODINGS, type TypedVariable } from '../../debug-info/variables';
import { MEMORY_WORDS } from '../../isa/numbers';
import { type Budget, costOfText } from '../budget';
import type { SourceModule } from '../source-module';
import { textIn } from '../line-arguments';
import type { AssembledLine, CommonBlock } from '../program';
import { unwrap } from '../scope';
import { namesRegister } from '../symbol-table';
import { DEBUG_DIRECTIVES, type DebugMnemonic } from './directives';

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

const LENGTHS = { integer: [1, 2], logical: [1, 2], real: [2, 3, 4], complex: [4] };
const MOST_DIMENSIONS = 15;
const DIRECTIVES = new Set<unknown>(DEBUG_DIRECTIVES);

type OpenVariable = TypedVariable & { dimensions: TypedVariable['dimensions'][number][] };

class AnnotationReader {
  /** Null for a file that cannot be found: the program must still assemble without it. */
  private source?: SourceText | null;
  private routine?: { name: string; variables: OpenVariable[] };
  private readonly variablesByName = new Map<string, TypedVariable>();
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
        if ((mnemonic === 'ROUTINE') === (this.routine !== undefined))
          this.fail(line, this.routine ? 'The ROUTINE above has no ENDROUTINE.' : 'No ROUTINE is open here.');
        this.routine =
          mnemonic === 'ROUTINE' ? { name: textIn(line)?.expression.text ?? '', variables: [] } : undefined;
        this.variablesByName.clear();
        annotations.set(line, undefined);
        break;
      case 'VARIABLE':
      case 'ARGUMENT':
        this.addVariable(line, mnemonic === 'ARGUMENT');
        break;
      case 'BOUNDS':
        this.addDimension(line);
    }
  }

  private openSource(line: AssembledLine): void {
    const [name, language] = [0, 1].map((position) => textIn(line, position)?.expression.text);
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
    const { source, routine } = this;
    const first = this.number(
      line,
      0,
      mnemonic === 'LINEIN' ? 0 : 1,
      mnemonic === 'LINEIN' ? 0xffff : Infinity,
    );
    const last =
      first !== undefined && line.statement.arguments[1] ? this.number(line, 1, first, Infinity) : first;
    if (source === undefined) this.fail(line, `${mnemonic} needs a SOURCE above it.`);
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

  private addVariable(line: AssembledLine, isIndirect: boolean): void {
    const [name, type] = [0, 1].map((position) => textIn(line, position)?.expression.text);
    const encoding = ENCODINGS.find((each) => each === type?.toLowerCase());
    const length = this.number(line, 2, 1, MEMORY_WORDS);
    const at = this.number(line, 3, 0, 0xffff);
    const expression = line.statement.arguments[3]?.expression;
    if (!this.routine) this.fail(line, 'A variable belongs between ROUTINE and ENDROUTINE.');
    if (type !== undefined && !encoding)
      this.fail(line, `The types are ${ENCODINGS.join(', ')}, not "${type}".`);
    if (name === undefined || !encoding || length === undefined || at === undefined || !expression) return;
    if (encoding !== 'text' && !LENGTHS[encoding].includes(length))
      this.fail(line, `The length of "${encoding}" is ${LENGTHS[encoding].join(' or ')}, not ${length}.`);
    const kind = namesRegister({ expression, line }) ? 'register' : 'memory';
    const block = this.commons.find((each) => at >= each.address && at < each.address + each.length);
    const common = kind === 'memory' && !isIndirect ? block?.name : undefined;
    const variable = {
      name,
      type: { encoding, length },
      place: { kind, at, isIndirect },
      dimensions: [],
      common,
    } as OpenVariable;
    this.routine?.variables.push(variable);
    this.variablesByName.set(name.toUpperCase(), variable);
  }

  private addDimension(line: AssembledLine): void {
    const dimensions = this.routine?.variables.at(-1)?.dimensions;
    const [lower, upper] = [0, 1].map((position) => this.bound(line, position));
    if (!dimensions) this.fail(line, 'BOUNDS needs a VARIABLE or an ARGUMENT above it.');
    else if (dimensions.length === MOST_DIMENSIONS)
      this.fail(line, `An array has at most ${MOST_DIMENSIONS} dimensions.`);
    else if (lower !== undefined && upper !== undefined) dimensions.push({ lower, upper });
  }

  private bound(line: AssembledLine, position: number): Bound | undefined {
    const expression = line.statement.arguments[position]?.expression;
    const given = expression && unwrap({ expression, line }).expression;
    if (given?.kind !== 'string') return this.number(line, position, -MEMORY_WORDS, MEMORY_WORDS);
    const variable = this.variablesByName.get(given.text.toUpperCase());
    if (variable?.type.encoding === 'integer') return variable;
    this.fail(line, `This routine has no integer variable ${given.text} above.`);
    return undefined;
  }

  private number(line: AssembledLine, position: number, least: number, most: number): number | undefined {
    const { expression, slot } = line.statement.arguments[position] ?? {};
    const value = expression && this.module.table.valueOf(expression, line);
    if (value === undefined || (value >= least && value <= most)) return value;
    this.fail(
      line,
      `The ${slot?.name} is ${most === Infinity ? `at least ${least}` : `${least} to ${most}`}, not ${value}.`,
    );
    return undefined;
  }

  private fail(line: AssembledLine, message: string): void {
    this.module.reporter.error(line, message);
  }
}

export function readAnnotations(module: SourceModule, commons: readonly CommonBlock[], budget: Budget): void {
  const reader = new AnnotationReader(module, commons, budget);
  module.attempt(() => {
    for (const line of module.lines)
      if (!line.instruction && DIRECTIVES.has(line.statement.signature)) reader.read(line);
  });
}

/** The statement of another language that a line was compiled from, if it was. */
export function compiledFrom(line: AssembledLine): Annotation | undefined {
  const { lines } = line.scope.table;
  const directive = lines.findLast((each) => each.index <= line.index && annotations.has(each));
  const annotation = directive && annotations.get(directive);
  return annotation?.lineWord === undefined ? annotation : undefined;
}
