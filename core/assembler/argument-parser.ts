// The fields and operands after a mnemonic. Its signature says how many there are, and so where the
// comment starts.
import { Mode } from '../isa/instructions';
import type { Signature, Slot } from '../isa/slots';
import { DebugDirective } from './debug/directives';
import { binaryOperatorAt, parseExpression } from './expression-parser';
import { instructionFor, MACRO_FIELD } from './operations';
import { isBlank, type Scanner } from './scanner';
import { type Expression, type Fix, ProblemError, registerNumber, type Span, type Statement } from './syntax';
import { isTestDirective, TestDirective } from './test-directives';

/** An argument as written, before it is matched to a slot. */
interface Item extends Span {
  readonly expression?: Expression;
}

const TERM_OR_END = /[-+~!\s]*([\w#$@"'(.]|;|$)/y;
const QUOTED_OR_BLANKS = /("[^"]*"|'[^']*')|\s+/g;

class ArgumentParser {
  private readonly problemsBefore: number;

  constructor(
    private readonly scanner: Scanner,
    private readonly statement: Statement,
    private readonly signature: Signature,
  ) {
    this.problemsBefore = statement.problems.length;
  }

  parse(): void {
    if (this.signature.mnemonic === 'MACRO') this.parameters();
    else this.fieldsAndOperands();
    const { scanner, signature } = this;
    if (this.isSound && !scanner.atBreak) {
      this.report(scanner.here, `Expected a blank after ${signature.mnemonic}, but found ${scanner.found}.`);
    }
  }

  private fieldsAndOperands(): void {
    const { scanner, signature } = this;
    this.indirectMark();
    for (const field of signature.fields) {
      if (!this.separator(field === signature.fields[0])) {
        this.missing(field);
        return;
      }
      this.assign(field, this.item(true));
    }
    this.indirectMark();
    if (signature.operands.length > 0) this.matchOperands(this.separator(true) ? this.list() : []);
    else if (scanner.take(',')) this.surplus(scanner.at - 1, this.list());
  }

  private parameters(): void {
    while (this.separator(false)) this.parameter(MACRO_FIELD);
    const [slot] = this.signature.operands;
    for (let more = this.separator(true); slot && more; more = this.separator(false)) this.parameter(slot);
  }

  private parameter(slot: Slot): void {
    const { scanner, statement } = this;
    const name = scanner.name();
    if (!name) {
      const span = scanner.atEnd ? scanner.from(scanner.at - 1) : scanner.here;
      if (this.isSound) this.report(span, `Expected the name of a parameter, but found ${scanner.found}.`);
      return;
    }
    if (
      registerNumber(name.key) !== undefined ||
      statement.arguments.some((each) => each.name?.key === name.key)
    ) {
      this.report(
        { start: name.start, end: name.end },
        `${name.text} is a register or another parameter. Choose another name.`,
      );
    }
    const hasDefault = slot !== MACRO_FIELD && scanner.take('=') && !scanner.atBreak;
    const expression = hasDefault ? this.item(false).expression : undefined;
    statement.arguments.push({ slot, name, expression, start: name.start, end: scanner.at });
  }

  private get isSound(): boolean {
    return this.statement.problems.length === this.problemsBefore;
  }

  /** Consumes a comma, or the blanks that may stand for one, if an argument follows. */
  private separator(blankWillDo: boolean): boolean {
    const { scanner } = this;
    const { at } = scanner;
    const comma = scanner.take(',');
    const blanks = scanner.skipBlanks();
    if (comma || (blankWillDo && blanks && !scanner.atEnd)) return true;
    scanner.at = at;
    return false;
  }

  private indirectMark(): void {
    const { scanner, signature } = this;
    if (!scanner.take('*')) return;
    const mark = scanner.from(scanner.at - 1);
    if (instructionFor(signature)?.mode !== Mode.Memory) {
      this.report(mark, `${signature.mnemonic} has no indirect form: "*" needs an operand address A.`);
    } else if (this.statement.indirect) {
      this.report(mark, 'Indirection goes one level deep, so write one "*".');
    }
    this.statement.indirect = mark;
  }

  private list(): Item[] {
    const items = [this.item(false)];
    while (this.separator(false)) items.push(this.item(false));
    return items;
  }

  private item(field: boolean): Item {
    const { scanner } = this;
    const start = scanner.at;
    if (scanner.atEnd || scanner.peek() === ',') return scanner.from(start);
    const isTest = isTestDirective(this.signature);
    const isCondition = this.signature === TestDirective.EXPECT;
    try {
      const expression = parseExpression(scanner, {
        field,
        anyText:
          isCondition ||
          this.signature === DebugDirective.BOUNDS ||
          this.signature.operands[0]?.kind === 'text',
        blanks: isCondition,
        machine: isTest,
        test: isTest,
        // An equate or a macro may hand a time on to a test.
        times: isTest || ['EQU', 'MACRO'].includes(this.signature.mnemonic) || 'statement' in this.signature,
      });
      if (!scanner.atBreak && scanner.peek() !== ',' && scanner.peek() !== '*') {
        throw new ProblemError(
          scanner.here,
          `Expected an operator, a comma or a blank, but found ${scanner.found}.`,
        );
      }
      return { start, end: scanner.at, expression };
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      this.statement.problems.push(error.problem);
      while (!scanner.atBreak && scanner.peek() !== ',') scanner.at++;
      return scanner.from(start);
    }
  }

  private matchOperands(items: Item[]): void {
    const { operands, repeats } = this.signature;
    // With one item too few, `A,B` has left out the index register.
    const slots =
      items.length < operands.length ? operands.filter((operand) => operand.kind !== 'index') : operands;
    let position = -1;
    for (const item of items) {
      position++;
      const slot = slots[repeats ? Math.min(position, slots.length - 1) : position];
      if (!slot) {
        this.surplus(item.start, items);
        return;
      }
      // An optional argument may be empty if another follows it.
      if (slot.optional && position < items.length - 1) this.statement.arguments.push({ slot, ...item });
      else this.assign(slot, item);
    }
    const absent = slots.find((slot, index) => index >= items.length && !slot.optional);
    if (absent) this.missing(absent);
  }

  private assign(slot: Slot, item: Item): void {
    this.statement.arguments.push({ slot, start: item.start, end: item.end, expression: item.expression });
    if (item.start === item.end) this.missing(slot, { start: item.start - 1, end: item.start });
  }

  private missing(slot: Slot, span?: Span): void {
    if (!this.isSound || reportContinuation(this.scanner, this.statement)) return;
    const { mnemonic, syntax } = this.signature;
    this.report(
      span ?? this.scanner.from(this.statement.operation?.start ?? 0),
      `${mnemonic} is missing its ${slot.name} (${slot.takes}). Write ${syntax}.`,
    );
  }

  private surplus(start: number, items: Item[]): void {
    if (!this.isSound) return;
    const end = items.at(-1)?.end ?? start;
    const { mnemonic, syntax } = this.signature;
    this.report(
      { start: Math.min(start, end - 1), end },
      `This is more than ${mnemonic} takes. Write ${syntax}.`,
    );
  }

  private report(span: Span, message: string): void {
    this.statement.problems.push({ ...span, message });
  }
}

/** Where the operands would end if blanks were allowed between their parts. */
function endOfContinuation(ahead: Scanner): number | undefined {
  try {
    do {
      ahead.skipBlanks();
      const operator = ahead.peek() === '?' ? '?' : binaryOperatorAt(ahead);
      if (operator === '?') return undefined;
      ahead.at += operator?.length ?? 1;
      parseExpression(ahead, { blanks: true });
    } while (/^\s*,/.test(ahead.text.slice(ahead.at)));
    return ahead.at;
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

/** Reports text that reads both as a comment and as more of the last operand, such as `A + 1`. */
function reportContinuation(scanner: Scanner, statement: Statement): boolean {
  if (statement.arguments.length === 0 || !isBlank(scanner.peek())) return false;
  const ahead = scanner.fork();
  ahead.skipBlanks();
  const start = ahead.at;
  const joiner = ahead.peek() === ',' || ahead.peek() === '?' ? ahead.peek() : binaryOperatorAt(ahead);
  if (!joiner) return false;
  ahead.at += joiner.length;
  if (joiner !== ',' && ahead.match(TERM_OR_END) === undefined) return false;

  const fixes: Fix[] = [{ title: 'Make it a comment', text: '; ', start, end: start }];
  const end = endOfContinuation(scanner.fork());
  if (end !== undefined) {
    const text = scanner.text.slice(scanner.at, end).replace(QUOTED_OR_BLANKS, '$1');
    fixes.unshift({ title: 'Remove the blanks', text, start: scanner.at, end });
  }
  statement.problems.push({
    start,
    end: end ?? start + joiner.length,
    message:
      'This could continue the operand or start a comment. Remove the blanks, or put ";" before a comment.',
    fixes,
  });
  return true;
}

/** Taken for a comment, the rest of `R2 == 1 AND R3 == 2` would go unchecked. */
function reportBareComment(scanner: Scanner, statement: Statement): void {
  const ahead = scanner.fork();
  ahead.skipBlanks();
  if (ahead.atEnd) return;
  const { start, end } = ahead.here;
  const fix =
    ahead.peek() === '='
      ? { title: 'Change to ==', text: '==', start, end }
      : { title: 'Make it a comment', text: '; ', start, end: start };
  const message = `Expected an operator such as == or &&, but found ${ahead.found}. After EXPECT a comment needs its ";".`;
  statement.problems.push({ start, end, message, fixes: [fix] });
}

/** Fills in the statement's arguments and leaves the scanner before any comment. */
export function parseArguments(scanner: Scanner, statement: Statement, signature: Signature): void {
  const problemsBefore = statement.problems.length;
  new ArgumentParser(scanner, statement, signature).parse();
  if (statement.problems.length === problemsBefore) {
    if (signature === TestDirective.EXPECT) reportBareComment(scanner, statement);
    else reportContinuation(scanner, statement);
  }
  // A copy has no spare room, which adds up over a large program.
  statement.arguments = statement.arguments.slice();
}
