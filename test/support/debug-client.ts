import { once } from 'node:events';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { startModcomp, useScratch } from './command';

/** A client of `modcomp dap`. Lines of the source are named by a piece of their text. */
class TestClient extends DebugClient {
  child = startModcomp('dap');
  output = { stdout: '', stderr: '', console: '', important: '' };
  lines = [];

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
    const [top] = await this.frames();
    return `${body.reason}: ${this.lines[top.line - 1]?.trim() ?? top.name}`;
  }

  frames = async () => (await this.ask('stackTrace', { threadId: 1 })).stackFrames;
  value = async (expression, context = 'watch') =>
    (await this.ask('evaluate', { expression, context })).result;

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

/** Gives each test a new adapter. */
export function useDebugger(receive) {
  const scratch = useScratch();
  let client;
  beforeEach(() => receive((client = new TestClient(scratch))));
  afterEach(() => client.child.kill());
}
