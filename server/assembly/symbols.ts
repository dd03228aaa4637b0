// What a name means where it is written.
import type { Location, Macro, Program, ProgramSymbol } from '../../core/assembler/program';
import type { View } from './workspace';

export type SymbolRole = 'code' | 'data' | 'constant' | 'register' | 'variable';

export function roleOf({ kind, value = -1 }: ProgramSymbol, program: Program): SymbolRole {
  if (kind !== 'label') return kind;
  return program.originOf(value)?.instruction ? 'code' : 'data';
}

/** By the line's first assembly; on a line that was not assembled, by its module's symbols. */
export function symbolNamed(
  { analysis, module, file }: View,
  line: number,
  key: string,
): ProgramSymbol | undefined {
  const scope = (analysis.linesAt(file.path, line)[0] ?? module.lines[0])?.scope;
  return scope?.symbol(key);
}

export function locationOfMacro({ file, statement }: Macro): Location {
  return {
    file: file.path,
    line: statement.line,
    start: statement.label?.start ?? 0,
    end: statement.label?.end ?? 0,
  };
}
