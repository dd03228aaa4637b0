// The first pass over a module: follows includes, macros, conditions and loops, and gives each line
// that it meets an address.
import { instructionNamed } from '../isa/instructions';
import { MEMORY_WORDS } from '../isa/numbers';
import { endOf } from './blocks';
import { type Budget, Cost, costOfParsing, costOfText } from './budget';
import { dataLength } from './encoder';
import { unquotedFileIn } from './habits/includes';
import { JumpTargets, type LineRange } from './jump-targets';
import type { Layout } from './layout';
import { complain, countIn, declare, holds, labelIn, nameIn, textIn, valueIn } from './line-arguments';
import { bindingsOf, hasEndLabel, macroFrom } from './macros';
import type { ModuleFile, ModuleFiles } from './module-files';
import { instructionFor, labelIsAddress, SIGNATURES, signatureNamed } from './operations';
import { parseLine } from './parser';
import {
  type AssembledLine,
  type Build,
  type Macro,
  macroOf,
  type ParsedFile,
  type SourceFile,
} from './program';
import type { Reporter } from './reporter';
import { type Bindings, Scope, startsLocalScope } from './scope';
import { type Placement, SourceModule } from './source-module';
import { unknownName } from './spelling';
import type { SymbolTable } from './symbol-table';
import { isTestDirective, TestDirective } from './test-directives';

export const MAX_MACRO_DEPTH = 64;
export const MAX_REPEAT_DEPTH = 64;
export const MAX_INCLUDE_DEPTH = 32;
/** One step is one line assembled; a long line, or one that makes many words, counts as several. */
export const MAX_STEPS = 300_000;
const CHARACTERS_A_STEP = 80;
const WORDS_A_STEP = 16;

/** ENDT assembles as a HOP to itself, where a test that runs on waits for its interrupts. */
const WAIT = instructionNamed('HOP');
const NO_WORDS: readonly number[] = [];
const MNEMONICS = SIGNATURES.map((signature) => signature.mnemonic);

/** Lines to work through: a file, a macro's body, or one round of a REPT. */
interface Body extends LineRange {
  readonly file: ModuleFile;
  readonly caller: AssembledLine | undefined;
  scope: Scope;
}

/** The latest assembly of a macro's MACRO line. */
interface Definition {
  /** The arguments of the call that it lay in. */
  readonly enclosing: Bindings | undefined;
}

/** The line to go on at, or a way out of the bodies under way. */
type Next = number | 'exit-macro' | 'end';

class Expander {
  private readonly reporter: Reporter;
  private readonly table: SymbolTable;
  private readonly sources: ModuleFiles;
  private readonly layout: Layout;
  private readonly definitions = new Map<Macro, Definition>();
  private readonly targets = new JumpTargets();
  private readonly including: string[] = [];
  private macroDepth = 0;
  private repeatDepth = 0;
  private steps = 0;

  constructor(
    private readonly module: SourceModule,
    private readonly budget: Budget,
  ) {
    ({ reporter: this.reporter, table: this.table, sources: this.sources, layout: this.layout } = module);
  }

  runFile(parsed: ParsedFile, caller: AssembledLine | undefined, scope: Scope): Next {
    const file = this.sources.add(parsed);
    for (const [statement, problem] of file.blocks.problems)
      this.reporter.error({ file: file.path, statement, caller }, problem);
    this.including.push(file.path);
    const next = this.run({ file, from: 0, to: file.statements.length, caller, scope });
    this.including.pop();
    return next;
  }

  private run(body: Body): Next {
    let next: Next = body.from;
    while (typeof next === 'number' && next < body.to) next = this.step(body, next);
    return next;
  }

  private lineFor(body: Body, at: number): AssembledLine {
    const { file, caller } = body;
    const statement = this.sources.statementAt(file, at);
    if (!body.scope.isExpansion && startsLocalScope(statement)) body.scope = new Scope(this.table);
    const { lines } = this.table;
    const instruction =
      statement.signature === TestDirective.ENDT ? WAIT : instructionFor(statement.signature);
    const line = {
      file: file.path,
      statement,
      caller,
      scope: body.scope,
      index: lines.length,
      address: this.layout.counter,
      length: 0,
      isCommon: this.layout.isInCommon,
      instruction,
      words: NO_WORDS,
    };
    lines.push(line);
    this.reporter.spend(line, Cost.line + costOfText(statement.arguments.at(-1)?.end ?? 0));
    this.countSteps(line, 1 + Math.floor(statement.text.length / CHARACTERS_A_STEP));
    for (const problem of statement.problems) this.reporter.error(line, problem);
    return line;
  }

  private countSteps(line: AssembledLine, steps: number): void {
    this.steps += steps;
    if (this.steps <= MAX_STEPS) return;
    this.reporter.abandon(
      line,
      `This module expands to more than ${MAX_STEPS} lines. Does a macro, REPT or AGO never end?`,
    );
  }

  private labelledLine(body: Body, at: number): AssembledLine {
    const line = this.lineFor(body, at);
    const { signature } = line.statement;
    if (signature?.mnemonic === 'ORG') this.layout.origin(line);
    if (labelIsAddress(signature)) this.table.define(line, 'label', line.address);
    return line;
  }

  private step(body: Body, at: number): Next {
    const line = this.labelledLine(body, at);
    const { operation, signature } = line.statement;
    this.module.hasTestDirectives ||= isTestDirective(signature);
    if (line.instruction) {
      this.take(line, line.instruction.length);
    } else if (signature) {
      const macro = macroOf(line.statement);
      return (macro ? this.call(macro, line) : this.directive(signature.mnemonic, line, body)) ?? at + 1;
    } else if (operation) {
      const advice = 'Expected an instruction, a directive or an earlier macro; a comment starts with ";".';
      const candidates = [...MNEMONICS, ...this.budget.candidatesIn(this.sources.macros)];
      this.reporter.spend(line, MNEMONICS.length);
      this.reporter.error(
        line,
        unknownName(operation, `${operation.text} is not an operation.`, advice, candidates),
      );
    }
    return at + 1;
  }

  private directive(mnemonic: string, line: AssembledLine, body: Body): Next | undefined {
    const { label, signature, line: at } = line.statement;
    if (!labelIsAddress(signature) && !label)
      this.reporter.error(line, `${mnemonic} needs a label: NAME ${mnemonic} ...`);
    switch (mnemonic) {
      case 'DFC':
      case 'DFF':
      case 'DFD':
        this.take(line, dataLength(line));
        break;
      case 'RES':
        this.take(line, countIn(line, MEMORY_WORDS) ?? 0);
        break;
      case 'EQU':
        this.table.define(line, 'constant');
        break;
      case 'SET':
        if (label) this.table.define(line, 'variable', valueIn(line));
        break;
      case 'PGM':
        this.module.name = nameIn(line)?.expression.text ?? this.module.name;
        break;
      case 'INT':
      case 'EXT':
        declare(line, mnemonic === 'INT' ? this.table.internals : this.table.externals);
        break;
      case 'COMMON':
        this.layout.openCommon(line);
        break;
      case 'ENDC':
        this.layout.closeCommon();
        break;
      case 'ERROR':
        // The condition around it may have gone the wrong way for want of a name.
        if (!this.reporter.lacksInclude) this.reporter.error(line, textIn(line)?.expression.text ?? 'ERROR');
        break;
      case 'MACRO':
        this.defineMacro(line, body.file);
        return endOf(body.file, at) + 1;
      default:
        return this.control(mnemonic, line, body);
    }
    return undefined;
  }

  /** The directives that choose which line comes next. */
  private control(mnemonic: string, line: AssembledLine, body: Body): Next | undefined {
    switch (mnemonic) {
      case 'IF':
      case 'IFDEF':
      case 'IFNDEF':
        return this.chooseBranch(line, body);
      case 'ELSE':
      case 'ELSEIF':
        return this.skipBranches(line, body);
      case 'REPT':
        return this.repeat(line, body);
      case 'AGO':
        return this.targets.find(line, 0, body);
      case 'AIF':
        return valueIn(line) ? this.targets.find(line, 1, body) : undefined;
      case 'INCLUDE':
        return this.includeFile(line, body);
      case 'EXITM':
        if (this.macroDepth > 0) return 'exit-macro';
        this.reporter.error(line, 'EXITM belongs inside a macro.');
        return undefined;
      case 'END':
        this.warnOfRest(line, body);
        return 'end';
      default:
        return undefined;
    }
  }

  private take(line: AssembledLine, length: number): void {
    this.countSteps(line, Math.floor(length / WORDS_A_STEP));
    this.reporter.spend(line, length >> 1);
    this.layout.take(line, length);
  }

  private defineMacro(line: AssembledLine, file: ModuleFile): void {
    const { statement } = line;
    const name = labelIn(line);
    if (!name) return;
    const { key, text } = name.expression;
    const earlier = this.sources.macros.get(key);
    const isShipped = this.module.ships(name.line.file);
    const definition = { enclosing: line.scope.bindings };
    if (signatureNamed(key)) {
      complain(name, `${text} is an instruction or a directive. Choose another name.`);
    } else if (!earlier || (earlier.isShipped && !isShipped)) {
      this.reporter.spend(line, Cost.symbol + 2 * costOfParsing(statement));
      const macro = { ...macroFrom(name.expression, statement, file), isShipped };
      this.sources.addMacro(key, macro);
      this.definitions.set(macro, definition);
    } else if (earlier.file === file && earlier.statement.line === statement.line) {
      this.definitions.set(earlier, definition);
    } else if (earlier.isShipped === isShipped) {
      complain(
        name,
        `The macro ${text} is already defined in ${earlier.file.path}, line ${earlier.statement.line + 1}.`,
      );
    }
  }

  private call(macro: Macro, line: AssembledLine): Next | undefined {
    const file = this.sources.byPath.get(macro.file.path);
    if (!file || line.statement.problems.length > 0) return undefined;
    if (++this.macroDepth > MAX_MACRO_DEPTH)
      this.reporter.abandon(line, `Macro calls nest more than ${MAX_MACRO_DEPTH} deep.`);
    this.reporter.spend(line, Cost.scope);
    const opener = macro.statement.line;
    const scope = new Scope(this.table, bindingsOf(macro, line, this.definitions.get(macro)?.enclosing));
    const body = { file, from: opener + 1, to: endOf(file, opener), caller: line, scope };
    const next = this.run(body);
    const closer = file.statements[body.to];
    if (closer && hasEndLabel(macro.statement, closer)) this.labelledLine(body, body.to);
    this.macroDepth--;
    return next === 'end' ? next : undefined;
  }

  private chooseBranch(first: AssembledLine, body: Body): Next {
    let line = first;
    while (!holds(line, this.sources.macros)) {
      const next = endOf(body.file, line.statement.line);
      if (next >= body.to || !body.file.blocks.next.has(next)) return next;
      line = this.labelledLine(body, next);
    }
    return line.statement.line + 1;
  }

  /** Goes from the end of the branch that was taken to the ENDIF. The lines that divide an IF keep their labels. */
  private skipBranches(line: AssembledLine, body: Body): Next | undefined {
    const { statements, blocks } = body.file;
    let at = blocks.next.get(line.statement.line);
    for (; at !== undefined && blocks.next.has(at); at = blocks.next.get(at)) {
      this.reporter.spend(line, 1);
      if (statements[at]?.label) this.labelledLine(body, at);
    }
    return at;
  }

  private repeat(line: AssembledLine, { file, caller, scope }: Body): Next {
    const from = line.statement.line + 1;
    const to = endOf(file, from - 1);
    if (++this.repeatDepth > MAX_REPEAT_DEPTH)
      this.reporter.abandon(line, `REPTs nest more than ${MAX_REPEAT_DEPTH} deep.`);
    let next: Next = to;
    for (let rounds = countIn(line, MEMORY_WORDS) ?? 0; rounds > 0 && typeof next === 'number'; rounds--) {
      this.countSteps(line, 1);
      this.reporter.spend(line, Cost.scope);
      next = this.run({ file, from, to, caller, scope: new Scope(this.table, scope.bindings, scope) });
    }
    this.repeatDepth--;
    return typeof next === 'number' ? to : next;
  }

  private includeFile(line: AssembledLine, { scope }: Body): Next | undefined {
    const given = textIn(line);
    // A name without its quotes is an error, but reading the file spares an error at each use of its names.
    const name = given?.expression.text ?? unquotedFileIn(line)?.text;
    if (name === undefined) return undefined;
    const file = this.budget.include(name, line.file);
    if (typeof file === 'string') {
      if (given) complain(given, file);
      this.reporter.lacksInclude = true;
      return undefined;
    }
    if (this.including.includes(file.path)) this.reporter.abandon(line, `${name} includes itself.`);
    if (this.including.length > MAX_INCLUDE_DEPTH)
      this.reporter.abandon(line, `Includes nest more than ${MAX_INCLUDE_DEPTH} deep.`);
    // END in an included file ends only that file.
    return this.runFile(file, line, scope) === 'exit-macro' ? 'exit-macro' : undefined;
  }

  private warnOfRest(line: AssembledLine, { file }: Body): void {
    const { statement, caller } = line;
    let at = statement.line + 1;
    while (at < file.statements.length && !(file.statements[at]?.label ?? file.statements[at]?.operation))
      at++;
    this.reporter.spend(line, at - statement.line);
    const rest = file.statements[at];
    if (!rest || rest.signature?.mnemonic.startsWith('END')) return;
    this.reporter.warning(
      { file: file.path, statement: rest, caller },
      'Nothing after END is assembled. Move END below this line.',
      'afterEnd',
    );
  }
}

export function expand(
  source: SourceFile,
  build: Pick<Build, 'shipped'>,
  budget: Budget,
  placement: Placement,
): SourceModule {
  const result = new SourceModule(source, build, budget, placement);
  const { reporter, table } = result;
  result.attempt(() => {
    const file = budget.parse(source);
    const top = { file: source.path, statement: parseLine(''), caller: undefined };
    if (typeof file === 'string') reporter.abandon(top, file);
    else new Expander(result, budget).runFile(file, undefined, new Scope(table));
  });
  const { internals, externals, symbols } = table;
  // A name that is both declared EXT and defined is offered, so that all modules can include one header.
  for (const key of [...internals.keys(), ...externals.keys()]) if (symbols.has(key)) result.exports.add(key);
  return result;
}
