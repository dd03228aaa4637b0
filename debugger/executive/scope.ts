// The Tasks scope of the Variables view.
import type { TaskBlock, TaskTable } from '../../core/analysis/task-table';
import { wordText } from '../../core/isa/numbers';
import type { Task } from '../add-on';
import type { Debuggee } from '../debuggee';
import type { Variable } from '../variables';
import { causeOf, requestOf, ticksText } from './states';

/** The words from R1 to the top. A task may put R1 to another use, and then has no stack to show. */
function stackOf(
  table: TaskTable,
  task: TaskBlock,
  pointer: number,
  { computer, names }: Debuggee,
): Variable {
  const [bottom, top] = [table.field(task, 'T$STACK'), table.field(task, 'T$TOP')];
  if (pointer < bottom || pointer > top)
    return { name: 'stack', value: `R1 is outside it, at ${names.describe(pointer)}` };
  const words = () =>
    Array.from(computer.memory.words.subarray(pointer, top), (word, depth) => ({
      name: `R1+${depth}`,
      value: wordText(word),
    }));
  const value = `${top - pointer} of ${top - bottom} words in use`;
  return { name: 'stack', value, children: pointer < top ? words : undefined };
}

function detailsOf(table: TaskTable, task: TaskBlock, { saved }: Task, debuggee: Debuggee): Variable[] {
  const { names, computer } = debuggee;
  const field = (name: string) => table.field(task, name);
  const isLive = !table.isIn(task, 'TS$DORMANT', 'TS$ABORTED');
  const cause = causeOf(table, task);
  const texts = {
    priority: `${field('T$PRIORITY')}`,
    memory: field('O$FLAGS') & table.value('EX$SHARED') ? 'unprotected' : 'protected',
    at: saved && names.describe(saved.pr),
    'wait ends in': field('T$TIMER') > 0 && ticksText(field('T$TIMER')),
    period: field('T$PERIOD') > 0 && `${ticksText(field('T$PERIOD'))}, next in ${field('T$DUE')}`,
    'missed periods': field('T$PERIOD') > 0 && `${field('T$MISSED')}`,
    request: requestOf(table, task)?.concat(`, ${field('T$MOVED')} of ${field('T$COUNT')} bytes`),
    starts: `${field('T$STARTS')}`,
    'last abort': cause && `${cause} at ${names.describe(field('T$WHERE'))}`,
  };
  // The scheduler uses R1 itself, but saves the task's with its first instruction.
  const isScheduling = computer.interrupts.is('active', table.value('EX$LEVEL'));
  const pointer = saved || isScheduling ? field('T$R1') : computer.processor.registers.get(1);
  const hasBegun = saved ? saved.pr !== field('O$NAME') : isLive;
  return [
    ...Object.entries(texts).flatMap(([name, value]) => (value ? { name, value } : [])),
    ...(hasBegun ? [stackOf(table, task, pointer, debuggee)] : []),
  ];
}

export function tasksScope(
  table: TaskTable,
  debuggee: Debuggee,
  describe: (task: TaskBlock) => Task,
): Variable[] {
  const events = () =>
    table.events.map((event) => ({ name: event.name, value: table.field(event, 'E$SET') ? 'set' : 'reset' }));
  return [
    ...table.tasks.map((task) => {
      const listed = describe(task);
      return {
        name: task.name,
        value: listed.state,
        children: () => detailsOf(table, task, listed, debuggee),
      };
    }),
    { name: 'events', value: `${table.events.length}`, children: events },
    { name: 'time', value: ticksText(table.word('X$TIME') * 0x10000 + table.word('X$TIME', 1)) },
  ];
}
