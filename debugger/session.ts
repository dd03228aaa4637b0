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
import { messageOf, UserError } from '../host/user-error';
import { Breakpoints, type LineBreakpoint } from './breakpoints';
import { SessionConsole } from './console';
import {
  type ConsoleText,
  SOURCE_ERRORS_EVENT,
  type SourceErrorsBody,
  TYPE_REQUEST,
} from './custom-messages';
import { AssemblyFailed, type Debuggee, loadDebuggee } from './debuggee';
import { Dispatcher, type Handlers } from './dispatcher';
import { Execution, type Goal } from './execution';
import { type LaunchSettings, readLaunchArguments } from './launch-arguments';
import { eventsFor, failureText, THREAD_ID } from './outcome-events';
import { SCOPES } from './scopes';
import { stackOf, type StackRow } from './stack';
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

interface Run {
  readonly debuggee: Debuggee;
  readonly execution: Execution;
  readonly console: SessionConsole;
}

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
      this.current?.execution.cancel();
      this.shutdown();
      return {};
    },
    setBreakpoints: (args: Dap.SetBreakpointsArguments) => this.setBreakpoints(args),
    setExceptionBreakpoints: () => ({}),
    threads: () => ({ threads: [{ id: THREAD_ID, name: 'MODCOMP III' }] }),
    continue: () => this.resume('continue'),
    next: () => this.resume('over'),
    stepIn: () => this.resume('in'),
    stepOut: () => this.resume('out'),
    pause: () => {
      if (this.run.execution.isRunning) this.run.execution.pause();
      return {};
    },
    stackTrace: ({ startFrame = 0, levels }: Dap.StackTraceArguments) => {
      const frames = stackOf(this.run.debuggee, this.run.execution).map((row, id) =>
        this.stackFrame(row, id + 1),
      );
      return {
        stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: frames.length,
      };
    },
    scopes: () => ({ scopes: this.scopes() }),
    variables: (args: Dap.VariablesArguments) => ({ variables: this.references.list(args) }),
    setVariable: (args: Dap.SetVariableArguments) => {
      const { value, variablesReference } = this.references.set(args);
      // One word shows in several places, and PR moves the stack.
      if (this.client.supportsInvalidatedEvent) this.sendAfterResponse(new InvalidatedEvent(['all']));
      return { value, variablesReference };
    },
    evaluate: (args: Dap.EvaluateArguments) => this.evaluate(args),
    exceptionInfo: () => {
      const { execution, debuggee } = this.run;
      const description = execution.last && failureText(execution.last, debuggee);
      if (description === undefined) throw new UserError('The machine has not stopped on a fault.');
      return { exceptionId: 'The machine cannot go on', description, breakMode: 'always' };
    },
    [TYPE_REQUEST]: ({ text }: ConsoleText) => {
      this.run.console.type(text, this.run.debuggee.machine);
      return {};
    },
  };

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

  private sendAfterResponse(event: Event): void {
    this.afterResponse(() => {
      this.sendEvent(event);
    });
  }

  private launch(settings: LaunchSettings): object {
    this.current?.execution.cancel();
    this.current = undefined;
    this.settings = settings;
    const console = new SessionConsole(settings, (event) => {
      this.sendEvent(event);
    });
    const debuggee = this.load(settings, console);
    const table = settings.noDebug ? debuggee.machine.processor.breakpoints : this.breakpoints.table;
    this.current = { debuggee, console, execution: new Execution(debuggee, table, console) };
    this.breakpoints.bindTo(debuggee.program);
    for (const breakpoint of this.breakpoints.all) {
      this.sendAfterResponse(new BreakpointEvent('changed', this.describeBreakpoint(breakpoint)));
    }
    return this.isConfigured ? this.begin() : {};
  }

  private load(settings: LaunchSettings, console: SessionConsole): Debuggee {
    try {
      return loadDebuggee(settings, console);
    } catch (error) {
      if (error instanceof AssemblyFailed) {
        const { file, line, start } = error.first;
        const lines = error.errors.slice(0, MOST_ERRORS_SHOWN).map(formatDiagnostic);
        const body: SourceErrorsBody = { path: file, line, column: start };
        // Output from a failed launch makes VS Code open the debug console over Problems.
        const listed = new OutputEvent(`${lines.join('\n')}\n`, 'stderr');
        this.sendEvent(settings.console === 'terminal' ? new Event(SOURCE_ERRORS_EVENT, body) : listed);
      }
      throw error;
    }
  }

  private restart(args: Dap.RestartArguments): object {
    const { settings } = this.run.debuggee;
    try {
      return this.launch(args.arguments ? readLaunchArguments({ ...settings, ...args.arguments }) : settings);
    } catch (error) {
      this.end();
      throw error;
    }
  }

  private begin(): object {
    const { stopOnEntry, noDebug } = this.run.debuggee.settings;
    return this.resume(stopOnEntry && !noDebug ? 'entry' : 'continue');
  }

  private end(): object {
    this.current?.execution.cancel();
    this.sendAfterResponse(new TerminatedEvent());
    return {};
  }

  private resume(goal: Goal): object {
    const { run } = this;
    if (run.execution.isRunning) throw new UserError('The machine is running. Pause it first.');
    this.references.forget();
    const report = (events: Event[]) => {
      if (run === this.current) for (const event of events) this.sendEvent(event);
    };
    this.afterResponse(() => {
      run.execution.resume(goal).then(
        (outcome) => {
          report(eventsFor(outcome, run.debuggee, this.breakpoints));
        },
        (error: unknown) => {
          report([
            new OutputEvent(`Internal error: ${messageOf(error)}\n`, 'important'),
            new TerminatedEvent(),
          ]);
        },
      );
    });
    return goal === 'continue' ? { allThreadsContinued: true } : {};
  }

  private setBreakpoints({ source, breakpoints = [] }: Dap.SetBreakpointsArguments): object {
    const lines = breakpoints.map(({ line }) => line - this.firstLine);
    const set = this.breakpoints.set(source.path ?? '', lines);
    return { breakpoints: set.map((each) => this.describeBreakpoint(each)) };
  }

  private describeBreakpoint({ id, line, address, reason }: LineBreakpoint): Dap.Breakpoint {
    return { id, verified: address !== undefined, line: line + this.firstLine, message: reason };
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

  private scopes(): Dap.Scope[] {
    const { debuggee } = this.run;
    return Object.entries(SCOPES).map(([name, variablesOf]) => {
      const { variablesReference } = this.references.describe({
        name,
        value: '',
        children: () => variablesOf(debuggee),
      });
      return { name, variablesReference, expensive: false };
    });
  }

  private evaluate({ expression, context }: Dap.EvaluateArguments): object {
    const { debuggee, console } = this.run;
    if (context === 'repl' && expression.startsWith('>')) {
      console.type(`${expression.slice(1)}\r`, debuggee.machine);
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
  new Session().start(input, output);
}
