// Walks the tree of statements: upward for the macro calls that a word lies in, and downward for the instructions
// of a statement and the addresses at which control enters it.
import type { DebugInfo, DebugSymbol, Scope, Statement } from './debug-info';

export function ancestorOf(statement: Statement | undefined, kind: Statement['kind']): Statement | undefined {
  let each = statement;
  while (each && each.kind !== kind) each = each.parent;
  return each;
}

/**
 * What stands for a statement in the source: the macro calls around it, outermost first, and then itself.
 * Compiled code has no inside of its own, so the chain ends at a compiled statement.
 */
export function chainOf(statement: Statement | undefined): Statement[] {
  const last = ancestorOf(statement, 'compiled') ?? statement;
  const chain = last ? [last] : [];
  for (let each = last?.parent; each; each = each.parent) if (each.kind === 'macro call') chain.unshift(each);
  return chain;
}

/** All that lies within a statement, at any depth, in order of assembly. */
export function contentsOf(statement: Statement, contents: Statement[] = []): Statement[] {
  for (const child of statement.children) {
    contents.push(child);
    contentsOf(child, contents);
  }
  return contents;
}

export interface Code {
  /** The addresses of a statement's instructions. */
  readonly addresses: ReadonlySet<number>;
  /** Where control can come into it, the usual place first. */
  readonly entries: readonly number[];
}

function findCode(statement: Statement): Code {
  const contents = contentsOf(statement, [statement]);
  const addresses = new Set(contents.flatMap(({ instruction, address }) => (instruction ? address : [])));
  if (statement.entries) return { addresses, entries: statement.entries };
  // An ORG inside may put the first instruction somewhere else than where the line stands.
  const usual = addresses.has(statement.address) ? [statement.address] : [...addresses].slice(0, 1);
  // The labels of an included file are its own lines' to answer for.
  const labelled = (statement.kind === 'macro call' ? contents : []).flatMap(({ label, address }) =>
    label?.startsWith('.') === false && addresses.has(address) ? address : [],
  );
  return { addresses, entries: [...new Set([...usual, ...labelled])] };
}

const knownCode = new WeakMap<Statement, Code>();

export function codeOf(statement: Statement): Code {
  const code = knownCode.get(statement) ?? findCode(statement);
  knownCode.set(statement, code);
  return code;
}

/** The instruction whose executions count as those of an instruction, a macro call or a compiled statement. */
export function countedAddressOf(statement: Statement): number | undefined {
  const hasContents = statement.kind === 'macro call' || statement.kind === 'compiled';
  if (hasContents && statement.entries?.length) return statement.entries[0];
  // A routine's heading has code, but no place at which to stop.
  return (hasContents ? contentsOf(statement) : [statement]).find(({ instruction }) => instruction)?.address;
}

/** By line, each translation of the statement that is written there. A file may go by several paths. */
export function statementsByLine(
  { statements }: DebugInfo,
  paths: readonly string[],
): (Statement[] | undefined)[] {
  const byLine: (Statement[] | undefined)[] = [];
  for (const statement of statements) {
    if (!paths.includes(statement.source.path)) continue;
    for (let { line } = statement; line <= statement.lastLine; line++)
      (byLine[line] ??= []).push(
        statement.kind === 'interpreted' ? interpretedLine(statement, line) : statement,
      );
  }
  return byLine;
}

const interpretedLines = new WeakMap<Statement, Statement[]>();

/** An interpreter's code as the statement that it is while it executes one line. */
export function interpretedLine(interpreter: Statement, line: number): Statement {
  const lines = interpretedLines.get(interpreter) ?? [];
  interpretedLines.set(interpreter, lines);
  return (lines[line] ??= { ...interpreter, line, lastLine: line });
}

export function symbolIn(scope: Scope | undefined, key: string): DebugSymbol | undefined {
  return scope && (scope.symbols.get(key) ?? symbolIn(scope.outer, key));
}
