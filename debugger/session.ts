// The debug adapter: a session's life from `initialize` to `disconnect`. Its other requests are in requests/.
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
import { AssemblyFailed } from '../host/program-file';
import { UserError } from '../host/user-error';
import { Breakpoints } from './breakpoints/breakpoints';
import { EVENT_FILTERS } from './breakpoints/event-filters';
import { SOURCE_ERRORS_EVENT, type SourceErrorsBody } from './custom-messages';
import { Dispatcher, type Handlers } from './dispatcher';
import { type LaunchSettings, readLaunchArguments } from './launch-arguments';
import { breakpointRequests, describeBreakpoint } from './requests/breakpoints';
import { type RequestContext, wholeNumber } from './requests/context';
import { inspectionRequests } from './requests/inspection';
import { MemoryRequests } from './requests/memory';
import { motionRequests, resume } from './requests/motion';
import { Run } from './run';
import { ServedCode } from './served-code';
import { stackOf } from './stack';
import { VariableReferences } from './variables';

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsGotoTargetsRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  supportsExceptionFilterOptions: true,
  exceptionBreakpointFilters: EVENT_FILTERS,
  supportsExceptionInfoRequest: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsEvaluateForHovers: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['.', '['],
  supportsDisassembleRequest: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
};

const MOST_ERRORS_SHOWN = 100;

class Session extends Dispatcher implements RequestContext {
  readonly breakpoints = new Breakpoints();
  readonly references = new VariableReferences(() => this.client.supportsVariableType === true);
  readonly servedCode = new ServedCode();
  client: Dap.InitializeRequestArguments = { adapterID: 'modcomp' };
  private readonly memory = new MemoryRequests(this);
  private settings?: LaunchSettings;
  private current?: Run;
  private isConfigured = false;
  private stacks = '';

  private readonly ownHandlers: readonly Handlers[] = [
    {
      initialize: (args: Dap.InitializeRequestArguments) => {
        if (args.pathFormat === 'uri')
          throw new UserError('The MODCOMP debugger takes file paths, not URIs.');
        this.client = args;
        this.sendAfterResponse(new InitializedEvent());
        return CAPABILITIES;
      },
      launch: (args: unknown) => {
        this.launch(readLaunchArguments(args));
      },
      restart: (args: Dap.RestartArguments) => {
        this.restart(args);
      },
      configurationDone: () => {
        const starts = !this.isConfigured && this.isLaunched;
        this.isConfigured = true;
        if (starts) this.begin();
      },
      terminate: () => {
        this.end();
      },
      disconnect: () => {
        this.shutdown();
      },
    },
    breakpointRequests(this),
    motionRequests(this),
    inspectionRequests(this),
    this.memory.handlers,
  ];

  get isLaunched(): boolean {
    return this.current !== undefined;
  }

  get run(): Run {
    if (!this.current) throw new UserError('No program is loaded.');
    return this.current;
  }

  get firstLine(): number {
    return this.client.linesStartAt1 === false ? 0 : 1;
  }

  get firstColumn(): number {
    return this.client.columnsStartAt1 === false ? 0 : 1;
  }

  /** VS Code works offsets out as differences of addresses, which count words. The protocol says bytes. */
  wordsInOffset(offset: unknown): number {
    const given = wholeNumber('offset', offset ?? 0);
    if (this.client.clientID === 'vscode') return given;
    if (given % 2 !== 0)
      throw new UserError(`An instruction starts at a whole word, so "offset" must be even, not ${given}.`);
    return given / 2;
  }

  sendAfterResponse(event: Event): void {
    this.afterResponse(() => {
      this.sendEvent(event);
    });
  }

  edited(): void {
    if (this.run.execution.isRunning) return;
    // One word shows in several places. Reading the stack again takes the focus, so that is only for a new one.
    const area = this.noteStacks() ? 'all' : 'variables';
    if (this.client.supportsInvalidatedEvent) this.sendAfterResponse(new InvalidatedEvent([area]));
    for (const event of this.memory.changeEvents) this.sendAfterResponse(event);
  }

  /** Also called when the client goes without a word. */
  override shutdown(): void {
    this.current?.close();
    super.shutdown();
  }

  protected get handlers(): readonly Handlers[] {
    return [...this.ownHandlers, ...(this.current?.addOns ?? []).map(({ requests = {} }) => requests)];
  }

  protected showsUser(command: string, error: unknown): boolean {
    // Our extension shows source errors in Problems, where a dialog would be in the way.
    if (error instanceof AssemblyFailed && !error.first.isInObject)
      return this.settings?.console !== 'terminal';
    return command === 'launch' || command === 'restart';
  }

  /** True if the call stacks are no longer as last noted. */
  private noteStacks(): boolean {
    const { stacks, run } = this;
    const rows = run.execution.threads.flatMap((thread) => stackOf(thread));
    this.stacks = [
      ...rows.map(({ name, address }) => `${name} ${address}`),
      ...run.tasks.map(({ state }) => state),
    ].join();
    return this.stacks !== stacks;
  }

  private launch(settings: LaunchSettings): void {
    this.current?.close();
    this.current = undefined;
    this.settings = settings;
    this.current = this.load(settings);
    for (const breakpoint of settings.noDebug ? [] : this.breakpoints.all)
      this.sendAfterResponse(new BreakpointEvent('changed', describeBreakpoint(breakpoint, this)));
    if (this.isConfigured) this.begin();
  }

  private load(settings: LaunchSettings): Run {
    try {
      return new Run(settings, this.breakpoints, {
        send: this.sendEvent.bind(this),
        moving: this.references.forget.bind(this.references),
        edited: this.edited.bind(this),
        stopped: () => {
          this.noteStacks();
          for (const event of this.memory.changeEvents) this.sendEvent(event);
        },
      });
    } catch (error) {
      if (error instanceof AssemblyFailed) {
        const { file, line, start, message } = error.first;
        const lines = error.diagnostics.slice(0, MOST_ERRORS_SHOWN).map(formatDiagnostic);
        const body: SourceErrorsBody = { path: file, line, column: start, message };
        // Output from a failed launch makes VS Code open the debug console over Problems.
        const listed = new OutputEvent(`${lines.join('\n')}\n`, 'stderr');
        const opensSource = settings.console === 'terminal' && !error.first.isInObject;
        this.sendEvent(opensSource ? new Event(SOURCE_ERRORS_EVENT, body) : listed);
      }
      throw error;
    }
  }

  private restart(args: Dap.RestartArguments): void {
    const { settings } = this.run.target;
    try {
      this.launch(
        args.arguments
          ? readLaunchArguments({ noDebug: settings.noDebug, console: settings.console, ...args.arguments })
          : settings,
      );
    } catch (error) {
      this.end();
      throw error;
    }
  }

  private begin(): void {
    const { stopOnEntry, noDebug } = this.run.target.settings;
    resume(this, stopOnEntry && !noDebug ? 'entry' : 'continue');
  }

  private end(): void {
    this.current?.close();
    this.sendAfterResponse(new TerminatedEvent());
  }
}

export function serveDebugger(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const session = new Session();
  // VS Code ends an adapter with a signal; the media are saved first.
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) {
    process.on(signal, () => {
      session.shutdown();
    });
  }
  session.start(input, output);
}
