// Threads, stacks, variables and expressions.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { NO_LEVEL } from '../../core/machine/interrupts';
import { UserError } from '../../host/user-error';
import { completionsFor, runCommand, isCommand } from '../commands';
import {
  COMMAND_REQUEST,
  type ConsoleText,
  INLINE_VALUES_REQUEST,
  type InlineValuesArguments,
  TYPE_REQUEST,
} from '../custom-messages';
import type { Debuggee } from '../debuggee';
import type { Handlers } from '../dispatcher';
import { causeShown, exceptionOf } from '../exceptions';
import { inlineValues } from '../inline-values';
import { languageIn } from '../languages';
import { noticeEvent } from '../notices';
import { FIRST_TASK_ID, type Run } from '../run';
import { SCOPES } from '../scopes';
import { savedRegisters } from '../scopes/registers';
import { isEdited } from '../source-edits';
import { causeRow, stackOf, stackOfTask, type StackRow } from '../stack';
import type { Variable } from '../variables';
import { withSavedRegisters } from '../saved-task';
import { frameIdOf, placeOfFrame, type RequestContext, sourceAt, textOf, threadOfFrame } from './context';

/** An `=` that is in no quotes and no part of a comparison. */
const ASSIGNMENT = /^([^=<>!"']+)(?<!\/)=(?!=)(.*)$/s;

function threads({ run }: RequestContext): Dap.Thread[] {
  const names = run.execution.threads.length === 2 ? ['Processor 1', 'Processor 2'] : ['MODCOMP III'];
  return [
    ...names.map((name, index) => ({ id: index + 1, name })),
    ...run.tasks.map(({ id, name, state }) => ({ id: FIRST_TASK_ID + id, name: `${name}: ${state}` })),
  ];
}

function stackFrame(
  { name, address, site = address, origin }: StackRow,
  id: number,
  debuggee: Debuggee,
  context: RequestContext,
): Dap.StackFrame {
  if (address === undefined || site === undefined)
    return { id, name, line: 0, column: 0, presentationHint: 'label' };
  const frame: Dap.StackFrame = {
    id,
    name,
    line: 0,
    column: 0,
    instructionPointerReference: context.servedCode.referenceTo(address, debuggee),
  };
  if (debuggee.library?.[site]) frame.presentationHint = 'subtle';
  if (!origin) return frame;
  const line = origin.line + context.firstLine;
  if (isEdited(origin)) frame.name += ' (source edited since the launch)';
  return { ...frame, source: sourceAt(origin.source.path, context), line, column: context.firstColumn };
}

function scopes(frameId: number, context: RequestContext): Dap.Scope[] {
  const { thread, task } = threadOfFrame(context, frameId);
  const saved = task?.saved;
  const inFrame = debuggeeOfFrame(context, frameId);
  const tables = [
    languageIn(inFrame).scopes(inFrame),
    SCOPES,
    ...context.run.addOns.map((addOn) => addOn.scopes ?? {}),
    saved ? { Registers: (debuggee: Debuggee) => savedRegisters(saved, debuggee) } : {},
  ];
  return Array.from(new Map(tables.flatMap((table) => Object.entries(table))), ([name, variablesOf]) => {
    const children = () => variablesOf(thread.debuggee);
    const { variablesReference } = context.references.describe({ name, value: '', children });
    return { name, variablesReference, expensive: false };
  });
}

function rowsOf({ thread, task }: ReturnType<Run['threadNumbered']>, { run }: RequestContext): StackRow[] {
  const { decision } = run.execution.last ?? {};
  const at = decision && 'at' in decision && thread.id === 1 ? decision.at : undefined;
  if (task) return stackOfTask(task, thread);
  const cause = causeShown(run.execution.last, thread, run.target);
  return [...(cause ? [causeRow(cause, thread)] : []), ...stackOf(thread, at)];
}

/** Expressions read the names of a frame's line, and the saved registers of a task that is not running. */
export function debuggeeOfFrame(context: RequestContext, frameId: number | undefined): Debuggee {
  const { thread, task } = threadOfFrame(context, frameId);
  const { debuggee, calls } = thread;
  const rows = rowsOf({ thread, task }, context);
  // Without a frame, assembly reads the line at PR, and a compiled language the routine that is on show.
  const row =
    frameId === undefined ? (rows[0]?.origin?.routine ? rows[0] : undefined) : rows[placeOfFrame(frameId)];
  const interrupted = [
    debuggee.computer.processor.pr,
    ...calls.frames.flatMap(({ level, site }) => (level === NO_LEVEL ? [] : site)),
    ...context.run.tasks.flatMap(({ saved }) => saved?.pr ?? []),
  ];
  const seen = task?.saved ? withSavedRegisters(debuggee, task.saved) : debuggee;
  return { ...seen, line: row?.origin, site: row?.site ?? row?.address, interrupted };
}

function command(
  text: string,
  frameId: number | undefined,
  context: RequestContext,
): Dap.EvaluateResponse['body'] {
  const result = runCommand(text, context.run, threadOfFrame(context, frameId).thread.debuggee);
  context.edited();
  return { result, variablesReference: 0 };
}

function noteEdit({ caution }: Variable, context: RequestContext): void {
  if (caution !== undefined)
    context.sendAfterResponse(noticeEvent(context.run.target.settings, { text: caution }));
  context.edited();
}

function assign(target: string, value: string, debuggee: Debuggee, context: RequestContext): Variable {
  const language = languageIn(debuggee);
  const variable = language.watch(target, false, debuggee);
  const others = language.notation ? 'A variable or an element that has a value, a register' : 'A register';
  if (!variable.set)
    throw new UserError(`${target.trim()} cannot be changed. ${others}, PR, [address] or a latch can.`);
  variable.set(value);
  noteEdit(variable, context);
  return language.watch(target, false, debuggee);
}

/** What the answers about an expression have in common with a variable. */
function describeResult(
  variable: Variable,
  context: RequestContext,
): Dap.SetExpressionResponse['body'] & { variablesReference: number } {
  const { value, type, variablesReference, indexedVariables, memoryReference, presentationHint } =
    context.references.describe(variable);
  return {
    value,
    type: variable.type && type,
    variablesReference,
    indexedVariables,
    memoryReference,
    presentationHint,
  };
}

function evaluate(
  { expression, context: where, frameId }: Dap.EvaluateArguments,
  context: RequestContext,
): Dap.EvaluateResponse['body'] {
  const debuggee = debuggeeOfFrame(context, frameId);
  const text = textOf('expression', expression);
  if (where === 'repl' && text.startsWith('>')) {
    context.run.console.type(`${text.slice(1)}\r`, debuggee.machine);
    return { result: '', variablesReference: 0 };
  }
  let variable: Variable;
  try {
    const [, target, value = ''] = (where === 'repl' ? ASSIGNMENT.exec(text) : null) ?? [];
    variable =
      target === undefined
        ? languageIn(debuggee).watch(text, where === 'hover', debuggee)
        : assign(target, value, debuggee, context);
  } catch (error) {
    // The program's own names come first: it may have a label HELP.
    if (where === 'repl' && error instanceof UserError && isCommand(text))
      return command(text, frameId, context);
    throw error;
  }
  const { value, ...details } = describeResult(variable, context);
  return { result: value, ...details };
}

export function inspectionRequests(context: RequestContext): Handlers {
  const { references } = context;
  return {
    threads: () => ({ threads: context.isLaunched ? threads(context) : [{ id: 1, name: 'MODCOMP III' }] }),
    stackTrace({ threadId = 1, startFrame = 0, levels }: Partial<Dap.StackTraceArguments>) {
      const { thread, task } = context.run.threadNumbered(threadId);
      const frames = rowsOf({ thread, task }, context).map((row, place) =>
        stackFrame(row, frameIdOf(threadId, place), thread.debuggee, context),
      );
      return {
        stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: frames.length,
      };
    },
    scopes: ({ frameId }: Dap.ScopesArguments) => ({ scopes: scopes(frameId, context) }),
    variables: (args: Dap.VariablesArguments) => ({ variables: references.list(args) }),
    setVariable(args: Dap.SetVariableArguments) {
      const variable = references.set({ ...args, value: textOf('value', args.value) });
      const { value, variablesReference } = references.describe(variable);
      noteEdit(variable, context);
      return { value, variablesReference };
    },
    setExpression({ expression, value, frameId }: Dap.SetExpressionArguments) {
      const debuggee = debuggeeOfFrame(context, frameId);
      const assigned = assign(textOf('expression', expression), textOf('value', value), debuggee, context);
      return describeResult(assigned, context);
    },
    evaluate: (args: Dap.EvaluateArguments) => evaluate(args, context),
    completions({ text, column, frameId }: Dap.CompletionsArguments) {
      const before = textOf('text', text).slice(0, column - context.firstColumn);
      return { targets: completionsFor(before, debuggeeOfFrame(context, frameId)) };
    },
    exceptionInfo() {
      const { execution, target } = context.run;
      const exception = execution.last && exceptionOf(execution.last, target);
      if (!exception) throw new UserError('The machine has not stopped on a fault or a watched event.');
      return { exceptionId: exception.title, description: exception.text, breakMode: 'always' };
    },
    [TYPE_REQUEST]({ text }: ConsoleText) {
      context.run.console.type(textOf('text', text), context.run.target.machine);
    },
    [COMMAND_REQUEST]: ({ text, frameId }: ConsoleText & { frameId?: number }) =>
      command(textOf('text', text), frameId, context),
    [INLINE_VALUES_REQUEST]({ frameId, ...view }: InlineValuesArguments) {
      const { thread, task } = threadOfFrame(context, frameId);
      const cause = causeShown(context.run.execution.last, thread, context.run.target);
      const frame = debuggeeOfFrame(context, frameId);
      // A routine's variables are its frame's own, but registers are the processor's.
      if (frame.line?.kind === 'compiled') return { values: inlineValues(view, frame, [frame.line]) };
      const lines = cause ? [...thread.lines, cause] : thread.lines;
      return { values: task?.saved ? [] : inlineValues(view, thread.debuggee, lines) };
    },
  };
}
