// The errors in the cards after $ASSEMBLE. The resident assembler takes the host's language short of macros, so each
// module is given to the host's assembler, and what the resident one lacks is refused besides.
import { parseLine } from '../../core/assembler/parser';
import { assembleModule } from '../../core/assembler/separate';
import { headOf, type Problem, type Statement } from '../../core/assembler/syntax';
import { isTestDirective } from '../../core/assembler/test-directives';

export interface LineProblem extends Problem {
  readonly line: number;
}

const HOST_ONLY = new Set(['INCLUDE', 'MACRO', 'EXITM', 'REPT', 'ANOP', 'AGO', 'AIF']);

const isHostOnly = ({ signature }: Statement): boolean =>
  signature !== undefined && (HOST_ONLY.has(signature.mnemonic) || isTestDirective(signature));

function errorsInModule(text: string): LineProblem[] {
  const { program } = assembleModule({ path: 'cards', text });
  const refused = program.lines
    .filter(({ statement, caller }) => !caller && isHostOnly(statement))
    .map(({ statement }) => ({
      ...headOf(statement),
      line: statement.line,
      message: `The resident assembler has no ${statement.signature?.mnemonic ?? ''}.`,
    }));
  // What the host makes of such a source says nothing of the machine.
  if (refused.length > 0) return refused;
  return program.diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ line, start, end, message }) => ({ line, start, end, message }));
}

/** Keeps the errors of the modules that it was last asked about, so that an edit costs the assembly of one. */
export class InlineAssembler {
  private earlier = new Map<string, LineProblem[]>();
  private current = new Map<string, LineProblem[]>();

  /** Forgets the modules that have not been asked about since the last call. */
  beginRound(): void {
    [this.earlier, this.current] = [this.current, new Map<string, LineProblem[]>()];
  }

  /** Of the lines from `first` up to `end`, where each END closes a module. */
  errorsIn(lines: readonly string[], first: number, end: number): LineProblem[] {
    const errors: LineProblem[][] = [];
    for (let from = first, at = first; at < end; at++) {
      if (at < end - 1 && parseLine(lines[at] ?? '').signature?.mnemonic !== 'END') continue;
      const text = lines.slice(from, at + 1).join('\n');
      const found = this.current.get(text) ?? this.earlier.get(text) ?? errorsInModule(text);
      this.current.set(text, found);
      errors.push(found.map((error) => ({ ...error, line: from + error.line })));
      from = at + 1;
    }
    return errors.flat();
  }
}
