import assert from 'node:assert/strict';
import { once } from 'node:events';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { startModcomp, useScratch } from './command';
import { checkMessage } from './debug-protocol';

/** A client of `modcomp dap`. Lines of the source are named by a piece of their text. */
export class TestClient extends DebugClient {
  child = startModcomp('dap');
  output = { stdout: '', stderr: '', console: '', important: '' };
  lines = [];
  /** The body of the last stopped event. */
  stop;

  constructor(readonly scratch) {
    super('', '', 'modcomp');
    this.connect(this.child.stdout, this.child.stdin);
    this.on('output', ({ body }) => (this.output[body.category] += body.output));
  }

  get program() {
    return this.scratch('sub földer/main.mcasm');
  }

  write(source) {
    this.lines = source.split('\n');
    this.scratch('sub földer/main.mcasm', source);
  }

  lineOf = (text) => this.lines.findIndex((line) => line.includes(text)) + 1;
  ask = async (command, args = {}) => (await this.send(command, args)).body;

  async breakAt(...texts) {
    const breakpoints = texts.map((text) => ({ line: this.lineOf(text) }));
    return (await this.ask('setBreakpoints', { source: { path: this.program }, breakpoints })).breakpoints;
  }

  /** Sets one breakpoint with a condition, a hit count or a message. */
  async breakIf(text, settings) {
    const breakpoints = [{ line: this.lineOf(text), ...settings }];
    return (await this.ask('setBreakpoints', { source: { path: this.program }, breakpoints })).breakpoints[0];
  }

  /** Sets one data breakpoint, on an expression or on a path in the Variables view. */
  async watch(what, settings = {}) {
    const asked = Array.isArray(what)
      ? { variablesReference: await this.referenceOf(what.slice(0, -1)), name: what.at(-1) }
      : { name: what };
    const { dataId, description } = await this.ask('dataBreakpointInfo', asked);
    await this.ask('setDataBreakpoints', { breakpoints: [{ dataId, ...settings }] });
    return description;
  }

  async breakOn(filterId, condition = '') {
    const filterOptions = [{ filterId, condition }];
    return (await this.ask('setExceptionBreakpoints', { filters: [], filterOptions })).breakpoints[0];
  }

  async load(source, settings = {}) {
    this.write(source);
    await this.initializeRequest();
    await this.send('launch', { program: this.program, ...settings });
  }

  async enter(source, settings = {}) {
    await this.load(source, { stopOnEntry: true, ...settings });
    return this.go('configurationDone');
  }

  /** Sends a request and says where it led: "step: LDI,2 5", or "ended". */
  async go(command, args = {}) {
    const abort = new AbortController();
    const next = Promise.race(
      ['stopped', 'terminated'].map((name) => once(this, name, { signal: abort.signal })),
    );
    await this.send(command, { threadId: 1, ...args });
    const [{ event, body }] = await next;
    abort.abort();
    if (event === 'terminated') return 'ended';
    this.stop = body;
    const [top] = await this.frames();
    return `${body.reason}: ${this.lines[top.line - 1]?.trim() ?? top.name}`;
  }

  frames = async () => (await this.ask('stackTrace', { threadId: 1 })).stackFrames;
  value = async (expression, context = 'watch') =>
    (await this.ask('evaluate', { expression, context })).result;

  number = async (expression) => Number(/\((\d+)/.exec(await this.value(expression))[1]);

  async referenceOf([scope, ...names]) {
    let found = (await this.ask('scopes', { frameId: 1 })).scopes.find(({ name }) => name === scope);
    for (const name of names) {
      const { variables } = await this.ask('variables', { variablesReference: found.variablesReference });
      found = variables.find((variable) => variable.name === name);
    }
    return found.variablesReference;
  }

  /** The children of a path in the Variables view, as name to value. */
  async variables(...path) {
    const { variables } = await this.ask('variables', { variablesReference: await this.referenceOf(path) });
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async edit(path, name, value) {
    return (await this.ask('setVariable', { variablesReference: await this.referenceOf(path), name, value }))
      .value;
  }
}

/** Holds each message from the adapter against the protocol. The benchmarks do without this. */
class CheckingClient extends TestClient {
  violations = [];

  /** The library calls this with each message. */
  dispatch(text) {
    try {
      checkMessage(JSON.parse(text));
    } catch (error) {
      this.violations.push(error.message);
    }
    super.dispatch(text);
  }
}

/** Gives each test a new adapter. */
export function useDebugger(receive) {
  const scratch = useScratch();
  let client;
  beforeEach(() => receive((client = new CheckingClient(scratch))));
  afterEach(() => {
    client.child.kill();
    assert.deepEqual([...new Set(client.violations)], []);
  });
}
