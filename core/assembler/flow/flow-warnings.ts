// Warnings of the mistakes that send a run astray. They come from following the program's control flow.
import type { Diagnostic, Program } from '../program';
import { withoutRepeats } from '../reporter';
import { ControlFlow } from './control-flow';
import { emptyEntryWarnings } from './empty-entries';
import { fallThroughsOf, fallThroughWarning } from './fall-through';
import { smallStackWarnings, stacklessUsesOf, stacklessWarning } from './stacks';
import { unendedLevelsOf, unendedLevelWarning } from './unended-levels';

export function flowWarnings(program: Program): Diagnostic[] {
  // With lines missing, code only seems to lack an ending or a handler.
  if (!program.modules.every(({ isWhole }) => isWhole)) return [];
  const flow = new ControlFlow(program);
  const fallThroughs = fallThroughsOf(flow);
  const hasErrors = program.diagnostics.some(({ severity }) => severity === 'error');
  const hasEnd = program.modules[0]?.lines.some(({ statement }) => statement.signature?.mnemonic === 'END');
  // Source that just stops, with no END, is most likely still being typed.
  const isDraft = !hasEnd && fallThroughs.some(({ into }) => into === 'nothing');
  if (isDraft || hasErrors)
    return fallThroughs.filter(({ into }) => into === 'data').map((found) => fallThroughWarning(found, flow));
  // The code of an object, which is not followed, may set an entry word or the stack pointer.
  const hasObjects = program.modules.some(({ isObject }) => isObject);
  return withoutRepeats([
    ...fallThroughs.map((found) => fallThroughWarning(found, flow)),
    ...(flow.isRoutines || hasObjects ? [] : emptyEntryWarnings(flow)),
    ...unendedLevelsOf(flow).map(unendedLevelWarning),
    ...(hasObjects ? [] : stacklessUsesOf(flow)).map((found) => stacklessWarning(found, flow)),
    ...smallStackWarnings(flow),
  ]);
}
