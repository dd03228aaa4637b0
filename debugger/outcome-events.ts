// What the editor is told when the machine stops.
import { type Event, ExitedEvent, OutputEvent, StoppedEvent, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { chainOf } from '../core/debug-info/statements';
import { FAILURE_STATUS, failureText, isFailureHalt } from '../host/run-end';
import type { Target } from './debuggee';
import { exceptionOf, hitsText } from './exceptions';
import type { History } from './history/history';
import type { Outcome } from './motion/outcome';
import { noticeEvent, placedText } from './notices';
import { stackOf } from './stack';
import type { Thread } from './thread';

const CANNOT_GO_ON = 3;

const ended = (status: number): Event[] => [new ExitedEvent(status), new TerminatedEvent()];

function startText(history: History, { settings }: Target): string {
  return history.isWhole
    ? 'This is the start of history: the run began here.'
    : `This is the start of history: what came earlier did not fit in ${settings.historyMegabytes} MB ("historyMegabytes").`;
}

export function eventsFor(outcome: Outcome, thread: Thread, target: Target, history: History): Event[] {
  const { end, arrival, decision, hits = [] } = outcome;
  const { settings } = target;
  const { noDebug, inWorkbench } = settings;
  const { info, machine, computer } = thread.debuggee;
  if (decision && 'exitCode' in decision) return ended(decision.exitCode);

  const exception = exceptionOf(outcome, target);
  const line = exception?.line ?? chainOf(info.origins[thread.site]).at(-1);
  const hasSource = exception?.line !== undefined || stackOf(thread).some(({ origin }) => origin);
  const isExplained = inWorkbench && exception !== undefined && hasSource;
  const stopped = (reason: string, details: Partial<DebugProtocol.StoppedEvent['body']> = {}) => {
    const event = new StoppedEvent(reason, thread.id);
    const hitBreakpointIds = hits.length > 0 ? hits.map(({ trigger }) => trigger.id) : undefined;
    Object.assign(event.body, { allThreadsStopped: true, hitBreakpointIds }, details);
    // VS Code explains a stop beside the source for the first of these reasons alone. For the second alone it gives
    // the focus to a frame without source, and opens its Disassembly view.
    if (isExplained) Object.assign(event.body, { reason: 'exception', description: exception.title });
    else if (inWorkbench && thread.lines.length === 0)
      Object.assign(event.body, {
        reason: 'instruction breakpoint',
        description: details.description ?? `Paused on ${reason}`,
      });
    return event;
  };
  const output = (text: string, category: string) => new OutputEvent(`${text}\n`, category);
  const notice = (text: string) => noticeEvent(settings, { text, line });

  const failure = decision?.stop ?? failureText(end, machine);
  if (failure !== undefined) {
    if (noDebug) return [notice(failure), ...ended(decision ? 1 : CANNOT_GO_ON)];
    const text = exception?.text ?? failure;
    const noticed = inWorkbench && !isExplained ? [notice(text)] : [];
    return [output(placedText(text, line), 'stderr'), ...noticed, stopped('exception', { text })];
  }
  const text = hitsText(outcome);
  const told = text === undefined ? [] : [output(text, 'console')];
  switch (end.reason) {
    case 'not-running':
      // The run switch is down only if the panel or a stimulus has halted the machine, which is worth a look.
      if (noDebug || (computer.panel.state.runSwitch && outcome.isOver)) return ended(0);
      return [
        stopped('halt', { description: computer.panel.state.runSwitch ? 'Halted' : 'Halted from the panel' }),
      ];
    case 'halt': {
      const isStray = exception !== undefined && exception.text !== text;
      const warning = isStray && (noDebug || !isExplained) ? [notice(exception.text)] : [];
      return [
        ...told,
        ...warning,
        ...(noDebug
          ? ended(isFailureHalt(end, machine) ? FAILURE_STATUS : 0)
          : [stopped('halt', { description: 'Halted' })]),
      ];
    }
    case 'breakpoint':
      if (arrival === 'start') {
        const start = startText(history, target);
        return [
          output(start, 'console'),
          stopped('entry', { description: 'At the start of history', text: start }),
        ];
      }
      if (text === undefined) return [stopped(arrival ?? hits[0]?.reason ?? 'breakpoint')];
      return [
        ...told,
        stopped(hits.find((hit) => hit.text)?.reason ?? 'breakpoint', { description: text, text }),
      ];
    default:
      return [];
  }
}
