// What the debug console understands besides expressions, and completion for both.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { linkMap } from '../core/assembler/listing';
import { Level, levelText } from '../core/isa/assignments';
import { durationText, hex, MEMORY_WORDS } from '../core/isa/numbers';
import { LATCHES } from '../core/machine/interrupts';
import { parseSpeed } from '../host/pace';
import { absolutePathFrom } from '../host/paths';
import { UserError } from '../host/user-error';
import { levelNamed } from './breakpoints/event-filters';
import { wordName } from './breakpoints/subjects';
import type { Debuggee } from './debuggee';
import { evaluateText } from './expressions';
import { languageIn } from './languages';
import { distanceFromPresent } from './past';
import type { Run } from './run';
import { whyWaiting } from './scopes/interrupts';

interface Command {
  readonly usage: string;
  readonly summary: string;
  /** Words that may follow it. */
  readonly choices?: readonly string[];
  run(argument: string, run: Run, debuggee: Debuggee): string;
}

const EXPRESSIONS = `In a frame of FORTRAN, expressions are FORTRAN's. Otherwise they are the assembler's, with these terms:
  R0 to R15, PR     a register
  COUNT, [COUNT+1]  a label's address, and the word at an address
  signed(R2)        a word from -32768 to 32767
  level(6).active   a latch; also .request and .enable`;

const COMMANDS: Readonly<Record<string, Command>> = {
  interrupt: {
    usage: 'interrupt LEVEL',
    summary: 'request a level, by number or name',
    choices: Object.keys(Level),
    run(argument, _, debuggee) {
      const level = levelNamed(argument, debuggee);
      debuggee.edit({ kind: 'interrupt', level });
      const why = whyWaiting(level, debuggee);
      return `Requested ${levelText(level)}.${why === undefined ? '' : ` It waits: ${why}.`}`;
    },
  },
  power: {
    usage: 'power off|on',
    summary: 'fail the power, or bring it back',
    choices: ['off', 'on'],
    run(argument, { target }) {
      if (!/^(on|off|fail)$/i.test(argument)) throw new UserError('Write "power off" or "power on".');
      const on = /^on$/i.test(argument);
      target.machine.apply({ kind: 'power', on });
      return on ? 'The power is on.' : 'The power is failing: the program has 200 memory cycles.';
    },
  },
  parity: {
    usage: 'parity ADDRESS',
    summary: "spoil a word's parity until it is next written",
    run(argument, _, debuggee) {
      const address = evaluateText(argument, debuggee).value;
      if (address < 0 || address >= MEMORY_WORDS || !debuggee.computer.memory.has(address))
        throw new UserError(`The machine has no word ${address < 0 ? address : hex(address)}.`);
      debuggee.edit({ kind: 'parity', address });
      return `${wordName(address, debuggee)} has bad parity until it is next written.`;
    },
  },
  speed: {
    usage: 'speed [SPEED]',
    summary: 'auto, real, unthrottled, or a multiple of the real pace',
    choices: ['auto', 'real', 'unthrottled'],
    run(argument, { execution }) {
      if (argument !== '') execution.speed = parseSpeed(argument.toLowerCase());
      const { speed } = execution;
      return `The speed is ${typeof speed === 'number' ? `${speed} times the real pace` : speed}.`;
    },
  },
  save: {
    usage: 'save FILE',
    summary: 'save the machine, for the launch setting "snapshot"',
    run(argument, run) {
      const file = absolutePathFrom(run.target.settings.cwd, argument.replace(/^"(.*)"$/, '$1'));
      run.saveMachine(file);
      return `Saved the machine as ${file}.`;
    },
  },
  linkmap: {
    usage: 'linkmap',
    summary: 'where each module lies, and the names that they offer',
    run: (_argument, _run, { program }) => linkMap(program).trimEnd(),
  },
  history: {
    usage: 'history',
    summary: 'how far back and ahead the recorded run goes',
    run(_, { execution: { history }, target }) {
      const [from, now, to] = [history.earliest, history.now, history.latest].map(({ time }) =>
        durationText(time),
      );
      const size = `${(history.bytes / 2 ** 20).toFixed(1)} of ${target.settings.historyMegabytes} MB`;
      return `History runs from ${from} to ${to} and takes ${size}. The machine is at ${now}.`;
    },
  },
  present: {
    usage: 'present',
    summary: 'return to the latest moment, after running backward',
    run(_, run) {
      const distance = distanceFromPresent(run.execution.history);
      run.returnToPresent();
      return `Going forward ${distance ?? 'to the present'}.`;
    },
  },
  help: {
    usage: 'help',
    summary: 'this list',
    run() {
      const rows = [
        ...Object.values(COMMANDS),
        { usage: 'R2 = VALUE', summary: 'set a variable, a register, PR, [address] or a latch' },
        { usage: '>TEXT', summary: 'type a line on the console keyboard' },
      ];
      return [
        'Commands:',
        ...rows.map(({ usage, summary }) => `  ${usage.padEnd(18)}${summary}`),
        EXPRESSIONS,
      ].join('\n');
    },
  },
};

function split(text: string): { command?: Command; argument: string } {
  const [, word = '', argument = ''] = /^\s*(\S+)\s*(.*?)\s*$/s.exec(text) ?? [];
  const name = word === '?' ? 'help' : word.toLowerCase();
  return { command: Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined, argument };
}

export function isCommand(text: string): boolean {
  return split(text).command !== undefined;
}

export function runCommand(text: string, run: Run, debuggee: Debuggee): string {
  const { command, argument } = split(text);
  if (!command) throw new UserError(`The commands are ${Object.keys(COMMANDS).join(', ')}.`);
  if (argument === '' && /^\w+ [^[]/.test(command.usage)) throw new UserError(`Write: ${command.usage}`);
  return command.run(argument, run, debuggee);
}

/** What may replace the word that `before` ends in. */
export function completionsFor(before: string, debuggee: Debuggee): Dap.CompletionItem[] {
  // A dot begins a local label, unless it follows `level(6)`.
  const { length } = /((?<!\)\s*)\.)?[\w$]*$/.exec(before)?.[0] ?? '';
  const lead = before.slice(0, before.length - length);
  const items = (type: Dap.CompletionItemType, labels: readonly string[], detail?: string) =>
    labels.map((label) => ({ label, type, detail, length }));
  if (lead.startsWith('>')) return [];
  if (/\)\s*\.$/.test(lead)) return items('property', LATCHES);
  const { command, argument } = split(lead);
  if (command && argument === '' && command !== COMMANDS.parity) return items('value', command.choices ?? []);
  const commands = lead.trim() === '' ? Object.entries(COMMANDS) : [];
  return [
    ...commands.flatMap(([name, { summary }]) => items('keyword', [name], summary)),
    ...items('variable', ['PR', ...Array.from({ length: 16 }, (_, register) => `R${register}`)]),
    ...items('function', ['level', 'signed']),
    ...languageIn(debuggee)
      .names(debuggee)
      .map((name) => ({ ...name, length })),
  ];
}
