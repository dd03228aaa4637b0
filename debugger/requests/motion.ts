// Running, stepping and jumping, forward and backward.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { codeOf } from '../../core/debug-info/statements';
import { MEMORY_WORDS } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import { Binder } from '../breakpoints/binding';
import { PRESENT_REQUEST } from '../custom-messages';
import type { Handlers } from '../dispatcher';
import { causeShown } from '../exceptions';
import type { Execution } from '../motion/execution';
import type { Outcome } from '../motion/outcome';
import { referenceTo } from '../references';
import type { Goal, StepOptions, Thread } from '../thread';
import { objectOf, type RequestContext, textOf, wholeNumber } from './context';

type Motion = (execution: Execution, thread: Thread, options: StepOptions) => Promise<Outcome> | Outcome;

interface MotionArguments {
  readonly threadId?: number;
  readonly granularity?: Dap.SteppingGranularity;
}

function stoppedExecution({ run }: RequestContext): Execution {
  if (run.isClosed) throw new UserError('The run has ended. Restart to run it again.');
  if (run.execution.isRunning) throw new UserError('The machine is running. Pause it first.');
  return run.execution;
}

function move(context: RequestContext, { threadId, granularity }: MotionArguments, motion: Motion): void {
  const { run } = context;
  const { thread, task } = run.threadNumbered(threadId);
  const execution = stoppedExecution(context);
  const isWaiting = task && (task.key !== thread.calls.task || thread.calls.isInLevel);
  const options = { byInstruction: granularity === 'instruction', task: isWaiting ? task.key : undefined };
  context.afterResponse(() => void run.move(() => motion(execution, thread, options)));
}

export function resume(context: RequestContext, goal: Goal, args: MotionArguments = {}): void {
  move(context, args, (execution, thread, options) => {
    // The arrow is on a line that has run, so the first step only brings it to the next one to run.
    const isLineStep =
      (goal === 'over' || goal === 'in') && !options.byInstruction && options.task === undefined;
    return isLineStep && causeShown(execution.last, thread, context.run.target)
      ? execution.standAt(thread.debuggee.index)
      : execution.resume(goal, thread, options);
  });
}

export function motionRequests(context: RequestContext): Handlers {
  const stepping = (goal: Goal) => (args: MotionArguments) => {
    resume(context, goal, args);
  };
  const goingBack = (motion: Motion) => (args: MotionArguments) => {
    context.run.execution.needHistory();
    move(context, args, motion);
  };
  return {
    continue(args: MotionArguments) {
      resume(context, 'continue', args);
      return { allThreadsContinued: true };
    },
    next: stepping('over'),
    stepIn: stepping('in'),
    stepOut: stepping('out'),
    stepBack: goingBack((execution, thread, options) => execution.stepBack(thread, options)),
    reverseContinue: goingBack((execution, thread) => execution.reverseContinue(thread)),
    [PRESENT_REQUEST]() {
      context.run.returnToPresent();
    },
    pause() {
      context.run.execution.pause();
    },
    gotoTargets({ source, line }: Dap.GotoTargetsArguments): Dap.GotoTargetsResponse['body'] {
      const { threads } = context.run.target;
      const { firstLine } = context;
      const file = textOf('source.path', objectOf('source', source).path);
      const bound = new Binder(threads).bind({
        kind: 'line',
        file,
        line: wholeNumber('line', line, firstLine) - firstLine,
      });
      const targets = threads.flatMap((debuggee) =>
        (bound.sites?.[debuggee.index] ?? [])
          .filter(({ address, line }) => !line || codeOf(line).entries[0] === address)
          .map(({ address }) => ({
            id: debuggee.index * MEMORY_WORDS + address,
            label: `${debuggee.names.describe(address)}${threads.length > 1 ? ` on processor ${debuggee.index + 1}` : ''}`,
            line: (bound.line ?? 0) + firstLine,
            instructionPointerReference: referenceTo(address, debuggee),
          })),
      );
      return { targets };
    },
    goto({ targetId }: Dap.GotoArguments) {
      const id = wholeNumber('targetId', targetId, 0, context.run.target.threads.length * MEMORY_WORDS - 1);
      move(context, { threadId: Math.floor(id / MEMORY_WORDS) + 1 }, (execution, { debuggee }) => {
        debuggee.edit({ kind: 'pr', address: id % MEMORY_WORDS });
        return execution.standAt(debuggee.index);
      });
    },
  };
}
