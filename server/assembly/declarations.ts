// The edits that make a name of the shipped software usable in a program.
import path from 'node:path';
import type { TextEdit } from 'vscode-languageserver';
import { OPERATION_COLUMN, spacedCode } from '../../core/assembler/formatter';
import {
  type AssembledLine,
  callsAround,
  type Diagnostic,
  type ParsedFile,
  type Program,
} from '../../core/assembler/program';
import { type Statement, termsOf } from '../../core/assembler/syntax';
import { type ShippedName, shippedNames, undeclaredAt } from '../../host/shipped-names';
import { SOFTWARE_FOLDER } from '../../host/software';
import { rangeOf } from '../ranges';
import type { View } from './workspace';

export interface QuickFix {
  readonly title: string;
  readonly edits: TextEdit[];
}

type Declaration = ShippedName['declaration'];

const INDENT = ' '.repeat(OPERATION_COLUMN);
const WHOLE_LIBRARY: Declaration = ['INCLUDE', '"library.mcasm"'];
const LIBRARY_FOLDER = path.join(SOFTWARE_FOLDER, 'library', path.sep);
const EXECUTIVE_FOLDER = path.join(SOFTWARE_FOLDER, 'executive', path.sep);
const MACROS_ON_STACK = ['PRINT', 'ENTER'];

const isLibraryRoutine = (name: ShippedName | undefined): boolean =>
  name?.kind === 'routine' && name.location.file.startsWith(LIBRARY_FOLDER);

const isLibraryMacro = ({ declaration }: ShippedName): boolean => declaration[1] === WHOLE_LIBRARY[1];

/** A comment that touches the first label belongs to that label. */
function topOf(statements: ParsedFile['statements']): number {
  const end = statements.find(({ label, operation, text }) => label ?? operation ?? text.trim() === '');
  return end && !end.label ? end.line : 0;
}

/** Adds a declaration below the file's opening comments and its PGM. */
export function declaring([directive, operand]: Declaration, { statements }: ParsedFile): TextEdit {
  const first = statements.find(({ label, operation }) => label ?? operation);
  const line = first?.signature?.mnemonic === 'PGM' ? first.line + 1 : topOf(statements);
  return {
    range: rangeOf(line, { start: 0, end: 0 }),
    newText: `${INDENT}${spacedCode(directive, operand)}\n`,
  };
}

/** The names that a line uses, in upper case. The operands of an unknown operation have not been parsed. */
function namesIn({ signature, arguments: given, text, comment }: Statement): string[] {
  if (!signature)
    return (
      text
        .slice(0, comment?.start)
        .replace(/"[^"]*"/g, '')
        .toUpperCase()
        .match(/[\w$]+/g) ?? []
    );
  const terms = given.flatMap(({ expression }) => (expression ? termsOf(expression) : []));
  return terms.flatMap((term) => (term.kind === 'symbol' ? term.key : []));
}

/** `LDI,R1 TOP`, where TOP follows a RES. */
function pointsR1AtSpace(
  { instruction, words: [word = 0, value = 0] }: AssembledLine,
  program: Program,
): boolean {
  const loadsR1 = instruction?.mnemonic === 'LDI' && ((word >> 4) & 15) === 1;
  return loadsR1 && program.originOf(value - 1)?.statement.signature?.mnemonic === 'RES';
}

/** Under the executive, each task has been given a stack. */
function lacksStack({ analysis: { program }, module }: View): boolean {
  const statements = program.modules
    .flatMap(({ isShipped, lines }) => (isShipped ? [] : lines))
    .map(({ statement }) => statement);
  const operations = new Set(statements.map((each) => macroInColumnOne(each)?.name ?? each.operation?.key));
  const usesStack =
    MACROS_ON_STACK.some((name) => operations.has(name)) ||
    statements
      .flatMap(namesIn)
      .some((name) => !module.symbols.has(name) && isLibraryRoutine(shippedNames().get(name)));
  const hasExecutive = program.modules.some(({ file }) => file.startsWith(EXECUTIVE_FOLDER));
  const loadsOwnStack = program.lines.some((line) => pointsR1AtSpace(line, program));
  return usesStack && !operations.has('STACK') && !hasExecutive && !loadsOwnStack;
}

/** Until it is declared, a macro in column 1 is read as a label. */
function macroInColumnOne({ label, signature, text }: Statement): ShippedName | undefined {
  const shipped =
    label && !signature && text.charAt(label.end) !== ':' ? shippedNames().get(label.key) : undefined;
  return shipped?.kind === 'macro' ? shipped : undefined;
}

/** The line at which the program starts, if it is in this file. An unknown operation is taken for code. */
function startOf({ analysis: { program }, module, file }: View): Statement | undefined {
  const start = program.lines.find(
    ({ statement }) => statement.signature?.mnemonic === 'END' && statement.arguments[0],
  )?.statement.arguments[0]?.expression;
  if (!start && module !== program.modules[0]) return undefined;
  const from =
    start?.kind === 'symbol'
      ? module.lines.findIndex(({ statement }) => statement.label?.key === start.key)
      : 0;
  const first = (from < 0 ? [] : module.lines.slice(from)).find(
    ({ instruction, statement }) =>
      instruction ?? (!statement.signature && (statement.operation ?? macroInColumnOne(statement))),
  );
  const written = first && (callsAround(first)[0] ?? first);
  return written?.file === file.path && !program.testPlan.testAround(written) ? written.statement : undefined;
}

/** Puts STACK in front of the first instruction, after its label. */
function stackEdit(view: View): TextEdit | undefined {
  const first = lacksStack(view) ? startOf(view) : undefined;
  if (!first) return undefined;
  const start = macroInColumnOne(first) ? 0 : (first.operation?.start ?? 0);
  return {
    range: rangeOf(first.line, { start, end: start }),
    newText: `${start === 0 ? INDENT : ''}STACK\n${INDENT}`,
  };
}

function undeclaredOn(diagnostic: Diagnostic, { analysis, file }: View): ShippedName | undefined {
  const statement = diagnostic.severity === 'error' ? file.statements[diagnostic.line] : undefined;
  return undeclaredAt(diagnostic, analysis.program) ?? (statement && macroInColumnOne(statement));
}

/** One fix that declares the name, and sets up a stack if the library will need one. */
export function declarationFix(diagnostic: Diagnostic, view: View): QuickFix | undefined {
  const shipped = undeclaredOn(diagnostic, view);
  if (!shipped) return undefined;
  const stack = isLibraryMacro(shipped) || isLibraryRoutine(shipped) ? stackEdit(view) : undefined;
  const declaration = stack && !view.module.macros.has('STACK') ? WHOLE_LIBRARY : shipped.declaration;
  return {
    title: `Add ${declaration.join(' ')}${stack ? ' and STACK' : ''}`,
    edits: [declaring(declaration, view.file), ...(stack ? [stack] : [])],
  };
}
