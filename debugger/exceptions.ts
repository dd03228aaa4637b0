// The stops that the editor explains beside the source, as it would an exception.
import type { Explanation } from '../core/analysis/mistakes/mistake';
import { statementOf } from '../core/assembler/debug';
import type { Statement } from '../core/debug-info/debug-info';
import { failureText, strayHalt } from '../host/run-end';
import type { Target } from './debuggee';
import type { Outcome } from './motion/outcome';
import { linesOf } from './shown-lines';
import type { Thread } from './thread';

/** What the breakpoints that stopped the machine have to say. */
export function hitsText({ hits = [], isReverse = false }: Outcome): string | undefined {
  const texts = hits.flatMap(({ text, failure, showsCause = false }) => [
    text?.(isReverse && showsCause),
    failure,
  ]);
  return [...new Set(texts.filter(Boolean))].join(' ') || undefined;
}

const HIT_TITLES: Readonly<Record<string, string>> = {
  exception: 'Watched event',
  'data breakpoint': 'Data breakpoint',
};

function explainHits(outcome: Outcome, { threads }: Target): Explanation<Statement> | undefined {
  const text = hitsText(outcome);
  const hit = outcome.hits?.find((each) => each.text ?? each.failure);
  if (text === undefined || !hit) return undefined;
  // A reverse run stops before the instruction, and so is at its line already.
  const site = outcome.isReverse && hit.showsCause ? undefined : hit.site;
  const line = site === undefined ? undefined : threads[hit.processor]?.info.origins[site];
  return { title: hit.title ?? HIT_TITLES[hit.reason] ?? 'Breakpoint', text, line };
}

export function exceptionOf(outcome: Outcome, target: Target): Explanation<Statement> | undefined {
  const { decision, end, processor } = outcome;
  const { machine, threads, settings } = target;
  if (decision)
    return 'stop' in decision
      ? { title: decision.title ?? 'Stopped', text: decision.stop, line: decision.cause }
      : undefined;
  if (end.reason === 'power-off')
    return { title: 'Power off', text: 'The power has failed. Continue brings it back.' };
  const failure = failureText(end, machine);
  if (failure !== undefined) return { title: 'The machine cannot go on', text: failure };
  const isHalt = end.reason === 'halt' && !settings.empty;
  const stray = isHalt ? strayHalt(threads[processor]?.program, end.address, machine) : undefined;
  return stray ? { ...stray, line: statementOf(stray.line) } : explainHits(outcome, target);
}

/**
 * The line responsible for a stop, if the processor stands elsewhere. VS Code shows an exception only at the top
 * frame, so there this line gets a frame of its own above the real ones. A compiled statement gets one in any editor,
 * since the store that ends it leaves the processor at another.
 */
export function causeShown(
  outcome: Outcome | undefined,
  thread: Thread,
  target: Target,
): Statement | undefined {
  if (outcome?.processor !== thread.debuggee.index) return undefined;
  const cause = linesOf(exceptionOf(outcome, target)?.line).at(-1);
  const isShown = target.settings.inWorkbench || cause?.kind === 'compiled';
  return isShown && cause !== thread.lines.at(-1) ? cause : undefined;
}
