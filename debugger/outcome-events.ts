// What the editor is told when the machine stops.
import { type Event, ExitedEvent, OutputEvent, StoppedEvent, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { failureText, strayHaltText } from '../host/run-end';
import type { Target } from './debuggee';
import type { History } from './history/history';
import type { Outcome } from './motion/outcome';
import type { Thread } from './thread';

const CANNOT_GO_ON = 3;

const ended = (status: number): Event[] => [new ExitedEvent(status), new TerminatedEvent()];

/** What the breakpoints that stopped the machine have to say. */
export function hitsText({ hits = [], isReverse = false }: Outcome): string | undefined {
  const texts = hits.flatMap(({ text, failure, showsCause = false }) => [
    text?.(isReverse && showsCause),
    failure,
  ]);
  return [...new Set(texts.filter(Boolean))].join(' ') || undefined;
}

/** The heading and the words for a stop that the editor shows as an exception. */
export function exceptionOf(
  outcome: Outcome,
  { machine }: Target,
): { title: string; text: string } | undefined {
  const { ruling, end, hits = [] } = outcome;
  if (ruling) return 'stop' in ruling ? { title: ruling.title ?? 'Stopped', text: ruling.stop } : undefined;
  if (end.reason === 'power-off')
    return { title: 'Power off', text: 'The power has failed. Continue brings it back.' };
  const failure = failureText(end, machine);
  if (failure !== undefined) return { title: 'The machine cannot go on', text: failure };
  const text = hits.some(({ reason }) => reason === 'exception') ? hitsText(outcome) : undefined;
  return text === undefined ? undefined : { title: 'Watched event', text };
}

function startText(history: History, { settings }: Target): string {
  return history.isWhole
    ? 'This is the start of history: the run began here.'
    : `This is the start of history: what came earlier did not fit in ${settings.historyMegabytes} MB ("historyMegabytes").`;
}

export function eventsFor(outcome: Outcome, thread: Thread, target: Target, history: History): Event[] {
  const { end, arrival, ruling, hits = [] } = outcome;
  const { noDebug, empty } = target.settings;
  const { program, machine, computer } = thread.debuggee;
  const stopped = (reason: string, details: Partial<DebugProtocol.StoppedEvent['body']> = {}) => {
    const event = new StoppedEvent(reason, thread.id);
    const hitBreakpointIds = hits.length > 0 ? hits.map(({ trigger }) => trigger.id) : undefined;
    Object.assign(event.body, { allThreadsStopped: true, hitBreakpointIds }, details);
    // VS Code gives the focus to a frame without source, and opens its Disassembly view, for this reason alone.
    if (target.settings.inWorkbench && thread.lines.length === 0)
      Object.assign(event.body, {
        reason: 'instruction breakpoint',
        description: details.description ?? `Paused on ${reason}`,
      });
    return event;
  };
  const output = (message: string, category: string) => {
    const origin = program.originOf(thread.address);
    const place = origin && category !== 'console' ? `${origin.file}:${origin.statement.line + 1}: ` : '';
    return new OutputEvent(`${place}${message}\n`, category);
  };
  if (ruling && 'exitCode' in ruling) return ended(ruling.exitCode);
  const failure = ruling?.stop ?? failureText(end, machine);
  if (failure !== undefined) {
    if (noDebug) return [output(failure, 'important'), ...ended(ruling ? 1 : CANNOT_GO_ON)];
    const text = exceptionOf(outcome, target)?.text ?? failure;
    return [output(text, 'stderr'), stopped('exception', { text })];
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
      const stray = empty ? undefined : strayHaltText(program, end.address, machine);
      const warning = stray === undefined ? [] : [output(stray, 'important')];
      return [...told, ...warning, ...(noDebug ? ended(0) : [stopped('halt', { description: 'Halted' })])];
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
