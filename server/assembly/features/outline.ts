// A file's outline, and the search for a symbol in the workspace.
import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import type { Module, ParsedFile, Program } from '../../../core/assembler/program';
import { isLocal } from '../../../core/assembler/scope';
import { headOf } from '../../../core/assembler/syntax';
import { hex } from '../../../core/isa/numbers';
import { testKindFor } from '../../client-forms';
import { type Definition, serveSymbols } from '../../outlines';
import { rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { locationOfMacro, roleOf, type SymbolRole } from '../symbols';
import type { View } from '../workspace';
import { endOf } from '../../../core/assembler/blocks';

/** A label's lines end before one of these. */
const BOUNDARIES = new Set(['ORG', 'END', 'ENDC', 'COMMON', 'TEST']);

const KINDS: Readonly<Record<SymbolRole, SymbolKind>> = {
  code: SymbolKind.Function,
  data: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  register: SymbolKind.Constant,
  variable: SymbolKind.Variable,
};

interface Entry extends Definition {
  readonly detail?: string;
  /** It has lines under it. */
  readonly heads: boolean;
}

function definitionsOf({ symbols, macros }: Module, program: Program): Entry[] {
  return [
    ...Array.from(symbols.values(), (symbol) => {
      const { name, kind, location, value } = symbol;
      const detail =
        value === undefined
          ? undefined
          : kind === 'label'
            ? hex(value)
            : `= ${kind === 'register' ? 'R' : ''}${value}`;
      return { name, location, detail, kind: KINDS[roleOf(symbol, program)], heads: kind === 'label' };
    }),
    ...Array.from(macros.values(), (macro) => ({
      name: macro.mnemonic,
      kind: SymbolKind.Method,
      detail: 'macro',
      location: locationOfMacro(macro),
      heads: true,
    })),
  ];
}

/** The last line under a label or a MACRO, so that the breadcrumb names the routine. */
export function lastLineUnder({ statements, blocks }: ParsedFile, first: number): number {
  if (statements[first]?.signature?.mnemonic === 'MACRO')
    return Math.min(endOf({ blocks }, first), statements.length - 1);
  let last = first;
  for (let at = first + 1; ; at++) {
    const { label, operation, signature } = statements[at] ?? {};
    const mnemonic = signature?.mnemonic ?? '';
    if (at >= statements.length || (label && !isLocal(label.key)) || BOUNDARIES.has(mnemonic)) return last;
    if (operation ?? label) last = at;
  }
}

function entryOf({ name, kind, detail, location, heads }: Entry, file: ParsedFile): DocumentSymbol {
  const last = heads ? lastLineUnder(file, location.line) : location.line;
  const end = { line: last, character: file.statements[last]?.text.length ?? 0 };
  return {
    name,
    kind,
    detail,
    range: { start: { line: location.line, character: 0 }, end },
    selectionRange: rangeOf(location.line, location),
  };
}

/** The tests that are written out in a file, and not made by a macro. */
function testEntries(
  { testPlan }: Program,
  module: Module,
  file: ParsedFile,
  kind: SymbolKind,
): DocumentSymbol[] {
  return testPlan.tests
    .filter(
      ({ module: owner, first }) =>
        owner === module.file && first.file === file.path && !first.scope.isExpansion,
    )
    .map(({ name, first: { statement }, last }) => {
      const end =
        last.file === file.path && last.statement.line > statement.line ? last.statement : statement;
      return {
        name: name.trim() || 'TEST',
        kind,
        detail: 'test',
        range: {
          start: { line: statement.line, character: 0 },
          end: { line: end.line, character: end.text.length },
        },
        selectionRange: rangeOf(statement.line, headOf(statement)),
      };
    });
}

function outlineOf({ module, analysis, file }: View, testKind: SymbolKind): DocumentSymbol[] {
  const entries = definitionsOf(module, analysis.program)
    .filter(({ location }) => location.file === file.path)
    .map((each) => entryOf(each, file));
  return [...entries, ...testEntries(analysis.program, module, file, testKind)].sort(
    (a, b) => a.range.start.line - b.range.start.line,
  );
}

export const outline: Feature = (context) => {
  const { workspace, client } = context;
  return serveSymbols(
    context,
    (uri) => {
      const view = workspace.viewOf(uri);
      return view && outlineOf(view, testKindFor(client));
    },
    () =>
      workspace.allAnalyses.flatMap((analysis) =>
        analysis.program.modules
          .filter(({ isObject, file }) => !isObject && !analysis.isInterface(file))
          .flatMap((module) => definitionsOf(module, analysis.program)),
      ),
  );
};
