// Setting breakpoints of every kind.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { MEMORY_WORDS } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import type { BreakpointRequest } from '../breakpoints/binding';
import type { Breakpoint, Group } from '../breakpoints/breakpoints';
import { MISTAKE_FILTER, splitFilterText } from '../breakpoints/event-filters';
import { dataIdOf, type Subject, subjectText } from '../breakpoints/subjects';
import type { TriggerSettings } from '../breakpoints/trigger';
import type { Debuggee } from '../debuggee';
import type { Handlers } from '../dispatcher';
import { evaluateText } from '../expressions';
import { placeOf } from '../references';
import { languageIn } from '../languages';
import { listOf, objectOf, type RequestContext, textOf, wholeNumber } from './context';
import { debuggeeOfFrame } from './inspection';

export function describeBreakpoint(
  { id, request, bound, reason }: Breakpoint,
  { firstLine, isLaunched }: RequestContext,
): Dap.Breakpoint {
  const line = request.kind === 'line' ? (bound?.line ?? request.line) + firstLine : undefined;
  if (bound) return { id, verified: true, line };
  return { id, verified: false, line, message: reason, reason: isLaunched ? 'failed' : 'pending' };
}

function triggerSettings({ condition, hitCondition, logMessage }: TriggerSettings): TriggerSettings {
  return {
    condition: textOf('condition', condition ?? ''),
    hitCondition: textOf('hitCondition', hitCondition ?? ''),
    logMessage: textOf('logMessage', logMessage ?? ''),
  };
}

function wordsFrom(address: number, count: number, { index }: Debuggee): Subject {
  if (address < 0 || count < 1 || address + count > MEMORY_WORDS)
    throw new UserError('A range runs upward, and lies within #0000 to #FFFF.');
  return { kind: 'words', processor: index, address, count };
}

/** A variable, an expression such as `COUNT`, `R2` or `[#2C]`, an address, or a range `FIRST..LAST`. */
function subjectAsked(args: Dap.DataBreakpointInfoArguments, context: RequestContext): Subject | undefined {
  const { variablesReference, frameId, asAddress, bytes } = args;
  const name = textOf('name', args.name);
  if (variablesReference) return context.references.find(variablesReference, name)?.subject;
  const debuggee = debuggeeOfFrame(context, frameId);
  const words = bytes === undefined ? undefined : Math.ceil(wholeNumber('bytes', bytes, 1) / 2);
  if (asAddress) {
    const place = placeOf(name, context.run.target.threads);
    return wordsFrom(place.address, words ?? 1, place.debuggee);
  }
  const [from = '', to] = name.split(/\.\.(.*)/s, 2);
  const addressIn = (text: string) => evaluateText(text, debuggee).value;
  if (to !== undefined) return wordsFrom(addressIn(from), addressIn(to) - addressIn(from) + 1, debuggee);
  const { subject, set, reference } = languageIn(debuggee).watch(name, false, debuggee);
  // A comparison is no address.
  if (!subject)
    return set || reference === undefined ? undefined : wordsFrom(addressIn(from), words ?? 1, debuggee);
  if (subject.kind !== 'words' || (subject.within && words === undefined)) return subject;
  return wordsFrom(subject.address, words ?? subject.count, debuggee);
}

function dataBreakpointInfo(
  args: Dap.DataBreakpointInfoArguments,
  context: RequestContext,
): Dap.DataBreakpointInfoResponse['body'] {
  const subject = subjectAsked(args, context);
  if (!subject)
    return {
      dataId: null,
      description: 'Variables, words of memory, R0 to R15, levels and devices can be watched.',
    };
  const { debuggee } = context.run.threadNumbered(subject.processor + 1).thread;
  return {
    dataId: dataIdOf(subject, debuggee),
    description: subjectText(subject, debuggee),
    accessTypes: subject.kind === 'words' ? ['read', 'write', 'readWrite'] : ['write'],
    canPersist: true,
  };
}

export function breakpointRequests(context: RequestContext): Handlers {
  const set = (group: Group, requests: BreakpointRequest[]) => ({
    breakpoints: context.breakpoints.set(group, requests).map((each) => describeBreakpoint(each, context)),
  });
  return {
    setBreakpoints({ source, breakpoints = [] }: Dap.SetBreakpointsArguments) {
      const file = textOf('source.path', objectOf('source', source).path ?? '');
      const lineOf = (line: unknown) => wholeNumber('line', line, context.firstLine) - context.firstLine;
      return set(
        { file },
        listOf('breakpoints', breakpoints, objectOf).map((each) => ({
          kind: 'line',
          file,
          line: lineOf(each.line),
          ...triggerSettings(each),
        })),
      );
    },
    setFunctionBreakpoints: ({ breakpoints }: Dap.SetFunctionBreakpointsArguments) =>
      set(
        'function',
        listOf('breakpoints', breakpoints, objectOf).map((each) => ({
          kind: 'function',
          name: textOf('name', each.name),
          ...triggerSettings(each),
        })),
      ),
    setInstructionBreakpoints: ({ breakpoints }: Dap.SetInstructionBreakpointsArguments) =>
      set(
        'instruction',
        listOf('breakpoints', breakpoints, objectOf).map((each) => ({
          kind: 'instruction',
          reference: each.instructionReference,
          offset: context.wordsInOffset(each.offset),
          ...triggerSettings(each),
        })),
      ),
    dataBreakpointInfo: (args: Dap.DataBreakpointInfoArguments) => dataBreakpointInfo(args, context),
    setDataBreakpoints: ({ breakpoints }: Dap.SetDataBreakpointsArguments) =>
      set(
        'data',
        listOf('breakpoints', breakpoints, objectOf).map(({ dataId, accessType = 'write', ...each }) => ({
          kind: 'data',
          dataId: textOf('dataId', dataId),
          reads: accessType !== 'write',
          writes: accessType !== 'read',
          ...triggerSettings(each),
        })),
      ),
    setExceptionBreakpoints({
      filters = [],
      filterOptions = [],
    }: Partial<Dap.SetExceptionBreakpointsArguments>) {
      const chosen = [
        ...listOf('filters', filters, textOf).map((filterId) => ({ filterId, condition: '' })),
        ...listOf('filterOptions', filterOptions, objectOf),
      ];
      const events = chosen.filter(({ filterId }) => filterId !== MISTAKE_FILTER);
      const { breakpoints } = set(
        'event',
        events.map(({ filterId, condition }) => ({
          kind: 'event',
          filter: textOf('filterId', filterId),
          ...splitFilterText(textOf('condition', condition ?? '')),
        })),
      );
      context.breakpoints.stopsOnMistakes = events.length < chosen.length;
      return { breakpoints: chosen.map((each) => breakpoints[events.indexOf(each)] ?? { verified: true }) };
    },
  };
}
