// What the editor is told when the machine stops.
import { type Event, ExitedEvent, OutputEvent, StoppedEvent, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { failureText, strayHaltText } from '../host/run-end';
import type { Breakpoints } from './breakpoints';
import type { Outcome } from './execution';

const CANNOT_GO_ON = 3;

const ended = (status: number): Event[] => [new ExitedEvent(status), new TerminatedEvent()];

export function eventsFor(
  { thread, end, arrival }: Outcome,
  noDebug: boolean,
  breakpoints: Breakpoints,
): Event[] {
  const { program, machine, index } = thread.debuggee;
  const stopped = (reason: string, details: Partial<DebugProtocol.StoppedEvent['body']> = {}) => {
    const event = new StoppedEvent(reason, thread.id);
    Object.assign(event.body, { allThreadsStopped: true }, details);
    return event;
  };
  const output = (message: string, category: string) => {
    const origin = program.originOf(thread.address);
    return new OutputEvent(
      `${origin ? `${origin.file}:${origin.statement.line + 1}: ` : ''}${message}\n`,
      category,
    );
  };
  const failure = failureText(end, machine);
  if (failure !== undefined) {
    if (noDebug || end.reason === 'power-off') return [output(failure, 'important'), ...ended(CANNOT_GO_ON)];
    return [output(failure, 'stderr'), stopped('exception', { text: failure })];
  }
  switch (end.reason) {
    case 'not-running':
      // The run switch is down only if a stimulus has halted the machine, which is worth a look.
      if (noDebug || thread.debuggee.computer.panel.state.runSwitch) return ended(0);
      return [stopped('halt', { description: 'Halted from the panel' })];
    case 'halt': {
      const stray = strayHaltText(program, end.address, machine);
      const warning = stray === undefined ? [] : [output(stray, 'important')];
      return [...warning, ...(noDebug ? ended(0) : [stopped('halt', { description: 'Halted' })])];
    }
    case 'breakpoint':
      return [
        arrival
          ? stopped(arrival)
          : stopped('breakpoint', {
              hitBreakpointIds: breakpoints.at(index, thread.address).map(({ id }) => id),
            }),
      ];
    default:
      return [];
  }
}
