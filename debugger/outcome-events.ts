// What the editor is told when the machine stops.
import { type Event, ExitedEvent, OutputEvent, StoppedEvent, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { describeFault, isFault } from '../core/machine/stop';
import { inputEndedText, strayHaltText } from '../host/run-end';
import type { Breakpoints } from './breakpoints';
import type { Debuggee } from './debuggee';
import type { Outcome } from './execution';

export const THREAD_ID = 1;
const CANNOT_GO_ON = 3;

/** Why the machine cannot go on, if it cannot. */
export function failureText(outcome: Outcome, { machine }: Debuggee): string | undefined {
  if (isFault(outcome)) return describeFault(outcome);
  return outcome.reason === 'input-ended' ? inputEndedText(machine.processor.pr) : undefined;
}

function stopped(reason: string, details: Partial<DebugProtocol.StoppedEvent['body']> = {}): Event {
  const event = new StoppedEvent(reason, THREAD_ID);
  Object.assign(event.body, { allThreadsStopped: true }, details);
  return event;
}

function placed(message: string, address: number, { program }: Debuggee): string {
  const origin = program.originOf(address);
  return `${origin ? `${origin.file}:${origin.statement.line + 1}: ` : ''}${message}\n`;
}

export function eventsFor(outcome: Outcome, debuggee: Debuggee, breakpoints: Breakpoints): Event[] {
  const { noDebug } = debuggee.settings;
  const { pr } = debuggee.machine.processor;
  const ended = (status: number) => [new ExitedEvent(status), new TerminatedEvent()];
  const failure = failureText(outcome, debuggee);
  if (failure !== undefined) {
    const output = new OutputEvent(placed(failure, pr, debuggee), noDebug ? 'important' : 'stderr');
    return [output, ...(noDebug ? ended(CANNOT_GO_ON) : [stopped('exception', { text: failure })])];
  }
  switch (outcome.reason) {
    case 'cancelled':
      return [];
    case 'finished':
      return ended(0);
    case 'halt': {
      const stray = strayHaltText(debuggee.program, outcome.address);
      const warning =
        stray === undefined ? [] : [new OutputEvent(placed(stray, outcome.address, debuggee), 'important')];
      return [...warning, ...(noDebug ? ended(0) : [stopped('halt', { description: 'Halted' })])];
    }
    case 'breakpoint':
      return [stopped('breakpoint', { hitBreakpointIds: breakpoints.idsAt(pr) })];
    default:
      return [stopped(outcome.reason)];
  }
}
