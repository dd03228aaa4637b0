// The problems of programs, as the editor shows them.
import type { Diagnostic } from '../../core/assembler/program';
import { withoutRepeats } from '../../core/assembler/reporter';
import type { ServerContext } from '../language';
import type { Analysis } from './analysis';

/** A fault inside a macro is also marked on the call that led to it, which is often where the cause is. */
function withCall(diagnostic: Diagnostic): Diagnostic[] {
  const call = diagnostic.chain?.findLast((link) => link.isCall);
  if (!call) return [diagnostic];
  const { severity, code, message } = diagnostic;
  const chain = [{ ...diagnostic, message: 'in this line of the macro', isCall: false }];
  return [diagnostic, { ...call, severity, code, chain, message: `In this macro call: ${message}` }];
}

export function diagnosticsOf(analyses: Iterable<Analysis>, { settings }: ServerContext): Diagnostic[] {
  const all = [...analyses].flatMap((analysis) => analysis.diagnostics);
  const shown = all.filter(({ code }) => settings.shows(code)).flatMap(withCall);
  return withoutRepeats(shown, false);
}
