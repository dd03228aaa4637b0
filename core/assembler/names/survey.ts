// Every place where a module writes a name, with the region in which the name is looked up there. This follows
// the expander's rules of scope, but it takes every branch and enters the macros that nothing calls, so its
// findings hold however the conditions are set.
import { endOf } from '../blocks';
import { Budget, Cost, costOfParsing, costOfText } from '../budget';
import { hasEndLabel, macroFrom, withMacros } from '../macros';
import { type Build, type Macro, macroOf, type ParsedFile, type SourceFile } from '../program';
import { startsLocalScope } from '../scope';
import { type Expression, type Name, registerNumber, type Statement, termsOf } from '../syntax';
import { isUnreserved } from '../operations';
import type { Body, Definition, Parameters, Written } from './body';
import type { NameUse, Survey } from './findings';
import { type Kind, kindOfArgument, kindOfLabel, regionsOf } from './kinds';
import { type Region, Regions } from './region';
import { appendTo } from '../lists';

const DEEPEST_BODY = 500;
/** In the budget's units. That of a use covers joining it to others, and editing it. */
const COST_OF_USE = 40;
const COST_OF_CALL = 40;

class LimitPassed extends Error {}

class Surveyor {
  private readonly uses = new Map<string, NameUse[]>();
  private readonly files = new Set<string>();
  private readonly regions = new Regions();
  readonly symbols = this.regions.at('symbols');
  readonly macros = this.regions.at('macros');
  readonly commons = this.regions.at('commons');
  /** Every definition that each name may have, and one of them for the parser. */
  private readonly definitions = new Map<string, Definition[]>();
  private readonly signatures = new Map<string, Macro>();
  private readonly allDefinitions = new Map<string, Definition>();
  private readonly callIds = new Map<string, number>();
  private readonly walkedCalls = new Set<number>();
  private readonly called = new Set<Definition>();
  private readonly operationsSeen = new Set<string>();
  private mustRepeat = false;
  private depth = 0;

  constructor(private readonly budget: Budget) {}

  survey(source: SourceFile): Survey {
    const file = this.budget.parse(source);
    let isComplete = typeof file !== 'string';
    try {
      if (typeof file !== 'string') this.walkModule(file);
    } catch (error) {
      if (!(error instanceof LimitPassed)) throw error;
      isComplete = false;
    }
    const { files, uses, symbols, macros, commons } = this;
    return { file: source.path, files: files.add(source.path), uses, symbols, macros, commons, isComplete };
  }

  /** A loop may call a macro that is defined below the call, so the walk is repeated until all are known. */
  private walkModule(file: ParsedFile): void {
    do {
      this.mustRepeat = false;
      this.walkedCalls.clear();
      const body = {
        file,
        parameters: new Map(),
        call: 0,
        targets: this.regions.at('targets', file.path, -1),
        isExpansion: false,
        isUncalled: false,
        including: [file.path],
        locals: this.regions.at('locals'),
        conditions: 0,
      };
      this.walk(body, 0, file.statements.length);
      for (const definition of this.allDefinitions.values())
        if (!this.called.has(definition)) this.enter(definition, { ...definition.body, isUncalled: true });
    } while (this.mustRepeat as boolean);
  }

  private spend(units: number): void {
    if (!this.budget.spend(units) || this.depth > DEEPEST_BODY) throw new LimitPassed();
  }

  private walk(body: Body, from: number, to: number): void {
    this.depth++;
    for (let at = from; at < to;) at = this.step(body, at);
    this.depth--;
  }

  /** Notes the names of a line and of any block that it begins, and gives the next line. */
  private step(body: Body, at: number): number {
    const statement = this.read(body, at);
    if (!statement) return at + 1;
    const macroName = this.noteLine(body, statement);
    const { file } = body;
    switch (statement.signature?.mnemonic) {
      case 'MACRO':
        this.define(body, statement, macroName);
        return endOf(file, at) + 1;
      case 'REPT':
        this.walkRepeat(body, at);
        return endOf(file, at);
      case 'IF':
      case 'IFDEF':
      case 'IFNDEF':
        return this.walkBranches(body, at);
      case 'INCLUDE':
        this.walkInclude(body, statement);
        break;
      case 'AGO':
      case 'AIF':
      case 'EXITM':
      case 'END':
        body.conditions++;
        break;
      default:
        if (macroOf(statement)) this.walkCalls(body, statement);
    }
    return at + 1;
  }

  private read({ file }: Body, at: number): Statement | undefined {
    const first = file.statements[at];
    if (!first) return undefined;
    const statement = withMacros(first, this.signatures);
    this.spend(Cost.line + costOfParsing(statement));
    const { operation, signature } = statement;
    if (operation && (!signature || macroOf(statement) || isUnreserved(signature)))
      this.operationsSeen.add(operation.key);
    return statement;
  }

  /** Gives the name that the line's label stands for. */
  private noteLine(body: Body, statement: Statement): Name | undefined {
    const { label, signature, line } = statement;
    const mnemonic = signature?.mnemonic ?? '';
    if (!body.isExpansion && startsLocalScope(statement))
      body.locals = this.regions.at('locals', body.file.path, line);
    const name = label && this.resolve({ kind: 'symbol', ...label }, body, line);
    if (name) this.note(name, kindOfLabel(statement), 'definition', body);
    const term = name?.term.kind === 'symbol' ? name.term : undefined;
    const isRepeatsOwn = body.conditions === body.repeatConditions && name?.locals === body.locals;
    if (term && isRepeatsOwn && mnemonic !== 'SET' && kindOfLabel(statement) === 'symbol')
      body.locals.hidden.add(term.key);
    if (term && mnemonic === 'ANOP' && !body.isExpansion) body.locals = this.leadTo(term.key, body);
    if (mnemonic !== 'MACRO' && !macroOf(statement)) this.noteArguments(body, statement);
    return term;
  }

  private noteArguments(body: Body, statement: Statement): void {
    const { signature, line, arguments: given } = statement;
    const mnemonic = signature?.mnemonic ?? '';
    const role = mnemonic === 'INT' || mnemonic === 'EXT' ? 'declaration' : 'reference';
    for (const { expression, slot } of given) {
      const written = expression && this.resolve(expression, body, line);
      if (written?.term.kind !== 'symbol') continue;
      const { key } = written.term;
      const kind = kindOfArgument(statement, slot, key);
      // Of a parameter, IFDEF asks only whether it has an argument.
      if (kind === 'tested' && written.term !== expression) continue;
      this.note(written, kind, role, body);
      if (kind === 'target' && !body.isExpansion) this.leadTo(key, body);
    }
  }

  /** Lets the lines after an ANOP see the local labels that are known here. */
  private leadTo(target: string, { targets, locals }: Body): Region {
    const region = this.regions.at(`after ${target}`, '', targets.id);
    region.outer.add(locals);
    return region;
  }

  /**
   * What a lone name or text stands for, having noted any parameter on the way. The names in any other
   * expression can only be symbols, and are noted as such.
   */
  private resolve(expression: Expression, body: Body, line: number, isFallback = false): Written | undefined {
    const written = { term: expression, file: body.file.path, line, locals: body.locals };
    if (expression.kind === 'string') return written;
    if (expression.kind !== 'symbol') {
      for (const term of termsOf(expression)) {
        const name = term.kind === 'symbol' && this.resolve(term, body, line);
        if (name) this.note(name, 'symbol', 'reference', body, isFallback);
      }
      return undefined;
    }
    if (registerNumber(expression.key) !== undefined || expression.key.endsWith('()')) return undefined;
    const parameter = body.parameters.get(expression.key);
    if (parameter) this.add(written, parameter.region, 'reference', body);
    return parameter ? parameter.argument : written;
  }

  private note(written: Written, kind: Kind, role: NameUse['role'], body: Body, isFallback = false): void {
    for (const region of regionsOf(written, kind, body, this))
      this.add(written, region, role, body, isFallback);
  }

  private add(
    { term, file, line }: Written,
    region: Region,
    role: NameUse['role'],
    body: Body,
    isFallback = false,
  ): void {
    if (term.kind !== 'symbol') return;
    const { key, start, end } = term;
    this.spend(COST_OF_USE + costOfText(key.length));
    const reach = body.isUncalled ? 'uncalled' : body.conditions > 0 ? 'sometimes' : 'always';
    appendTo(this.uses, key, { file, line, start, end, region, role, reach, isFallback });
  }

  /** Gives the line of the ENDIF. */
  private walkBranches(body: Body, first: number): number {
    const { file } = body;
    const ends = new Set<Region>();
    let before = body.locals;
    let hasElse = false;
    let at = first;
    for (; file.blocks.next.has(at); at = endOf(file, at)) {
      const divider = at === first ? undefined : this.read(body, at);
      body.locals = before;
      if (divider) this.noteLine(body, divider);
      // A label on a line that divides an IF is assembled after any earlier branch too.
      if (body.locals !== before) ends.clear();
      if (divider?.label) for (const locals of ends) this.noteLine({ ...body, locals }, divider);
      before = body.locals;
      hasElse ||= divider?.signature?.mnemonic === 'ELSE';
      const branch = { ...body, conditions: body.conditions + 1 };
      this.walk(branch, at + 1, endOf(file, at));
      ends.add(branch.locals);
      // A jump in the branch may pass over the lines after the ENDIF.
      body.conditions = branch.conditions - 1;
    }
    if (!hasElse) ends.add(before);
    const [only = before, another] = ends;
    body.locals = another ? this.regions.at('after IF', file.path, first) : only;
    if (another) for (const end of ends) body.locals.outer.add(end);
    return at;
  }

  private walkRepeat(body: Body, at: number): void {
    const { file } = body;
    const locals = this.regions.at('repeat', file.path, at);
    locals.isRepeat = true;
    locals.outer.add(body.locals);
    const conditions = body.conditions + 1;
    const targets = this.regions.at('targets', file.path, at);
    const repeat = { ...body, locals, targets, isExpansion: true, conditions, repeatConditions: conditions };
    this.walk(repeat, at + 1, endOf(file, at));
    body.conditions = repeat.conditions - 1;
  }

  private walkInclude(body: Body, { line, arguments: [name] }: Statement): void {
    const term = name?.expression && this.resolve(name.expression, body, line)?.term;
    if (term?.kind !== 'string') return;
    const file = this.budget.include(term.text, body.file.path);
    this.spend(costOfText(term.text.length) + body.including.length);
    if (typeof file === 'string' || body.including.includes(file.path)) return;
    this.files.add(file.path);
    const targets = this.regions.at('targets', file.path, -1);
    const included = { ...body, file, targets, including: [...body.including, file.path] };
    this.walk(included, 0, file.statements.length);
    // EXITM in the file leaves the macro around it.
    if (body.isExpansion) body.conditions = included.conditions;
  }

  private define(body: Body, statement: Statement, name: Name | undefined): void {
    const { file } = body;
    const place = `${body.call} ${statement.line} ${file.path}`;
    if (this.allDefinitions.has(place)) return;
    const macro = macroFrom(name ?? { text: '', key: '', start: 0, end: 0 }, statement, file);
    const definition = { id: this.allDefinitions.size, macro, body: { ...body } };
    this.allDefinitions.set(place, definition);
    // This notes the parameters, and any default that no call turns out to use.
    this.bind(definition, body, undefined);
    if (!name) return;
    appendTo(this.definitions, name.key, definition);
    this.signatures.set(name.key, macro);
    this.mustRepeat ||= this.operationsSeen.has(name.key);
  }

  private walkCalls(body: Body, statement: Statement): void {
    const { operation, line } = statement;
    if (!operation) return;
    const term = { kind: 'symbol' as const, ...operation };
    this.add({ term, file: body.file.path, line, locals: body.locals }, this.macros, 'reference', body);
    const definitions = [...(this.definitions.get(operation.key) ?? [])];
    const caller = definitions.length > 1 ? { ...body, conditions: body.conditions + 1 } : body;
    for (const definition of definitions) {
      // Definitions may differ in their parameters, and so in where a call's comment starts.
      const isAsRead = definition.macro.statement === macroOf(statement)?.statement;
      const call = isAsRead ? statement : withMacros(statement, new Map([[operation.key, definition.macro]]));
      if (!isAsRead) this.spend(costOfParsing(call));
      if (!body.isUncalled) this.called.add(definition);
      this.enter(definition, caller, call);
    }
  }

  private bind({ macro, body: home }: Definition, caller: Body, call: Statement | undefined): Parameters {
    const { line, text, arguments: declared } = macro.statement;
    const parameters = new Map(home.parameters);
    const region = this.regions.at('parameters', macro.file.path, line);
    const ofDefaults = { ...caller, file: macro.file, parameters };
    this.spend(COST_OF_CALL + Cost.parameter * (parameters.size + declared.length) + costOfText(text.length));
    for (const [position, { name, expression: fallback }] of declared.entries()) {
      const given = call?.arguments[position]?.expression;
      const argument =
        call && given
          ? this.resolve(given, caller, call.line)
          : fallback && this.resolve(fallback, ofDefaults, line, !call);
      if (argument) this.note(argument, 'symbol', 'reference', caller, true);
      if (!name) continue;
      const term = { kind: 'symbol' as const, ...name };
      if (!call)
        this.add({ term, file: macro.file.path, line, locals: region }, region, 'definition', caller);
      parameters.set(name.key, { region, argument });
    }
    return parameters;
  }

  /** Walks a macro's body, once for each set of names and texts that is passed to it. */
  private enter(definition: Definition, caller: Body, call?: Statement): void {
    const { file, statement } = definition.macro;
    const parameters = this.bind(definition, caller, call);
    const places = Array.from(parameters.values(), ({ argument: each }) =>
      each
        ? `${this.regions.at('file', each.file).id}:${each.line}:${each.term.start}:${each.locals.id}`
        : '',
    );
    const signature = [definition.id, caller.isUncalled, ...places].join();
    const id = this.callIds.get(signature) ?? this.callIds.size + 1;
    this.callIds.set(signature, id);
    if (this.walkedCalls.has(id)) return;
    this.walkedCalls.add(id);
    const body = {
      file,
      parameters,
      call: id,
      targets: this.regions.at('targets', file.path, statement.line),
      isExpansion: true,
      isUncalled: caller.isUncalled,
      including: [],
      locals: this.regions.at('call', file.path, statement.line),
      conditions: caller.conditions,
    };
    const end = endOf(file, statement.line);
    const closer = file.statements[end];
    this.walk(body, statement.line + 1, end);
    if (closer && hasEndLabel(statement, closer)) {
      this.noteLine(body, closer);
    } else if (closer?.label) {
      // The macro's name, repeated before its ENDM, is renamed with it.
      const name = this.resolve({ kind: 'symbol', ...closer.label }, definition.body, end);
      if (name) this.note(name, 'macro', 'reference', body);
    }
  }
}

/** The modules share one budget, as they do when they are assembled. */
export function surveysOf(modules: readonly SourceFile[], build: Pick<Build, 'include'>): Survey[] {
  const budget = new Budget(build);
  return modules.map((source) => new Surveyor(budget).survey(source));
}
