// The debug adapter: the protocol's requests, answered from a machine in this process.
import path from 'node:path';
import {
  BreakpointEvent,
  Event,
  InitializedEvent,
  InvalidatedEvent,
  OutputEvent,
  TerminatedEvent,
} from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { formatDiagnostic } from '../core/assembler/program';
import { hexDigits } from '../core/isa/numbers';
import { AssemblyFailed } from '../host/program-file';
import { failureText } from '../host/run-end';
import { UserError } from '../host/user-error';
import { Breakpoints, type LineBreakpoint } from './breakpoints';
import {
  type ConsoleText,
  SOURCE_ERRORS_EVENT,
  type SourceErrorsBody,
  TYPE_REQUEST,
} from './custom-messages';
import { Dispatcher, type Handlers } from './dispatcher';
import { type LaunchSettings, readLaunchArguments } from './launch-arguments';
import { Run } from './run';
import { SCOPES } from './scopes';
import { stackOf, type StackRow } from './stack';
import type { Goal, Thread } from './thread';
import { VariableReferences } from './variables';
import { watch } from './watch';

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsSetVariable: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
};

const MOST_ERRORS_SHOWN = 100;

/** A frame's id is its place in the stack, from 1, plus this much for each processor before its own. */
const FRAME_IDS_PER_THREAD = 1_000_000;

class Session extends Dispatcher {
  private readonly breakpoints = new Breakpoints();
  private readonly references = new VariableReferences();
  private client: Dap.InitializeRequestArguments = { adapterID: 'modcomp' };
  private settings?: LaunchSettings;
  private current?: Run;
  private isConfigured = false;

  protected readonly handlers: Handlers = {
    initialize: (args: Dap.InitializeRequestArguments) => {
      if (args.pathFormat === 'uri') throw new UserError('The MODCOMP debugger takes file paths, not URIs.');
      this.client = args;
      this.sendAfterResponse(new InitializedEvent());
      return CAPABILITIES;
    },
    launch: (args: unknown) => this.launch(readLaunchArguments(args)),
    restart: (args: Dap.RestartArguments) => this.restart(args),
    configurationDone: () => {
      const starts = !this.isConfigured && this.current !== undefined;
      this.isConfigured = true;
      return starts ? this.begin() : {};
    },
    terminate: () => this.end(),
    disconnect: () => {
      this.shutdown();
      return {};
    },
    setBreakpoints: (args: Dap.SetBreakpointsArguments) => this.setBreakpoints(args),
    setExceptionBreakpoints: () => ({}),
    threads: () => {
      const names =
        this.current?.execution.threads.length === 2 ? ['Processor 1', 'Processor 2'] : ['MODCOMP III'];
      return { threads: names.map((name, index) => ({ id: index + 1, name })) };
    },
    continue: ({ threadId }: Dap.ContinueArguments) => this.resume('continue', threadId),
    next: ({ threadId }: Dap.NextArguments) => this.resume('over', threadId),
    stepIn: ({ threadId }: Dap.StepInArguments) => this.resume('in', threadId),
    stepOut: ({ threadId }: Dap.StepOutArguments) => this.resume('out', threadId),
    pause: () => {
      this.run.execution.pause();
      return {};
    },
    stackTrace: ({ threadId, startFrame = 0, levels }: Dap.StackTraceArguments) => {
      const thread = this.run.execution.thread(threadId);
      const firstId = thread.debuggee.index * FRAME_IDS_PER_THREAD + 1;
      const frames = stackOf(thread).map((row, place) => this.stackFrame(row, firstId + place));
      return {
        stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: frames.length,
      };
    },
    scopes: ({ frameId }: Dap.ScopesArguments) => ({ scopes: this.scopes(this.threadOfFrame(frameId)) }),
    variables: (args: Dap.VariablesArguments) => ({ variables: this.references.list(args) }),
    setVariable: (args: Dap.SetVariableArguments) => {
      const { value, variablesReference } = this.references.set(args);
      // One word shows in several places, and PR moves the stack.
      if (this.client.supportsInvalidatedEvent) this.sendAfterResponse(new InvalidatedEvent(['all']));
      return { value, variablesReference };
    },
    evaluate: (args: Dap.EvaluateArguments) => this.evaluate(args),
    exceptionInfo: () => {
      const { execution, target } = this.run;
      const description = execution.last && failureText(execution.last.end, target.machine);
      if (description === undefined) throw new UserError('The machine has not stopped on a fault.');
      return { exceptionId: 'The machine cannot go on', description, breakMode: 'always' };
    },
    [TYPE_REQUEST]: ({ text }: ConsoleText) => {
      this.run.console.type(text, this.run.target.machine);
      return {};
    },
  };

  /** Also called when the client goes without a word. */
  override shutdown(): void {
    this.current?.close();
    super.shutdown();
  }

  protected showsUser(command: string, error: unknown): boolean {
    // Our extension shows source errors in Problems, where a dialog would be in the way.
    if (error instanceof AssemblyFailed) return this.settings?.console !== 'terminal';
    return command === 'launch' || command === 'restart';
  }

  private get run(): Run {
    if (!this.current) throw new UserError('No program is loaded.');
    return this.current;
  }

  private get firstLine(): number {
    return this.client.linesStartAt1 === false ? 0 : 1;
  }

  private threadOfFrame(frameId = 1): Thread {
    return this.run.execution.thread(Math.floor(frameId / FRAME_IDS_PER_THREAD) + 1);
  }

  private sendAfterResponse(event: Event): void {
    this.afterResponse(() => {
      this.sendEvent(event);
    });
  }

  private launch(settings: LaunchSettings): object {
    this.current?.close();
    this.current = undefined;
    this.settings = settings;
    this.current = this.load(settings);
    for (const breakpoint of this.breakpoints.all) {
      this.sendAfterResponse(new BreakpointEvent('changed', this.describeBreakpoint(breakpoint)));
    }
    return this.isConfigured ? this.begin() : {};
  }

  private load(settings: LaunchSettings): Run {
    try {
      return new Run(settings, this.breakpoints, (event) => {
        this.sendEvent(event);
      });
    } catch (error) {
      if (error instanceof AssemblyFailed) {
        const { file, line, start, message } = error.first;
        const lines = error.diagnostics.slice(0, MOST_ERRORS_SHOWN).map(formatDiagnostic);
        const body: SourceErrorsBody = { path: file, line, column: start, message };
        // Output from a failed launch makes VS Code open the debug console over Problems.
        const listed = new OutputEvent(`${lines.join('\n')}\n`, 'stderr');
        this.sendEvent(settings.console === 'terminal' ? new Event(SOURCE_ERRORS_EVENT, body) : listed);
      }
      throw error;
    }
  }

  private restart(args: Dap.RestartArguments): object {
    const { settings } = this.run.target;
    try {
      return this.launch(
        args.arguments
          ? readLaunchArguments({ noDebug: settings.noDebug, console: settings.console, ...args.arguments })
          : settings,
      );
    } catch (error) {
      this.end();
      throw error;
    }
  }

  private begin(): object {
    const { stopOnEntry, noDebug } = this.run.target.settings;
    return this.resume(stopOnEntry && !noDebug ? 'entry' : 'continue');
  }

  private end(): object {
    this.current?.close();
    this.sendAfterResponse(new TerminatedEvent());
    return {};
  }

  private resume(goal: Goal, threadId?: number): object {
    const { run } = this;
    const thread = run.execution.thread(threadId);
    if (run.execution.isRunning) throw new UserError('The machine is running. Pause it first.');
    this.references.forget();
    this.afterResponse(() => void run.resume(goal, thread));
    return goal === 'continue' ? { allThreadsContinued: true } : {};
  }

  private setBreakpoints({ source, breakpoints = [] }: Dap.SetBreakpointsArguments): object {
    const lines = breakpoints.map(({ line }) => line - this.firstLine);
    const set = this.breakpoints.set(source.path ?? '', lines);
    return { breakpoints: set.map((each) => this.describeBreakpoint(each)) };
  }

  private describeBreakpoint({ id, line, reason }: LineBreakpoint): Dap.Breakpoint {
    return { id, verified: reason === undefined, line: line + this.firstLine, message: reason };
  }

  private stackFrame({ name, address, origin }: StackRow, id: number): Dap.StackFrame {
    if (address === undefined) return { id, name, line: 0, column: 0, presentationHint: 'label' };
    const frame = { id, name, line: 0, column: 0, instructionPointerReference: `0x${hexDigits(address)}` };
    if (!origin) return frame;
    return {
      ...frame,
      source: { name: path.basename(origin.file), path: origin.file },
      line: origin.statement.line + this.firstLine,
      column: this.client.columnsStartAt1 === false ? 0 : 1,
    };
  }

  private scopes({ debuggee }: Thread): Dap.Scope[] {
    return Object.entries(SCOPES).map(([name, variablesOf]) => {
      const { variablesReference } = this.references.describe({
        name,
        value: '',
        children: () => variablesOf(debuggee),
      });
      return { name, variablesReference, expensive: false };
    });
  }

  private evaluate({ expression, context, frameId }: Dap.EvaluateArguments): object {
    const { debuggee } = this.threadOfFrame(frameId);
    if (context === 'repl' && expression.startsWith('>')) {
      this.run.console.type(`${expression.slice(1)}\r`, debuggee.machine);
      return { result: '', variablesReference: 0 };
    }
    const variable = this.references.describe(watch(expression, context === 'hover', debuggee));
    return {
      result: variable.value,
      variablesReference: variable.variablesReference,
      indexedVariables: variable.indexedVariables,
    };
  }
}

export function serveDebugger(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const session = new Session();
  // VS Code ends an adapter with a signal; the media are saved first.
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) {
    process.once(signal, () => {
      session.shutdown();
    });
  }
  session.start(input, output);
}
