// The executive in a debug session: each task is a thread with its own call stack.
import { type TaskBlock, TaskTable } from '../../core/executive/task-table';
import { NO_TASK } from '../../core/machine/call-tracker';
import type { MakeAddOn, Task } from '../add-on';
import { tasksScope } from './scope';
import { placeOf, stateOf } from './states';

export const executiveAddOn: MakeAddOn = ({ target: { threads }, calls: [calls] }) => {
  const [first] = threads;
  const table = first && TaskTable.of(first.program, first.computer.memory, first.names);
  if (!table || !calls) return undefined;
  const { tasks } = table;

  // A task that starts afresh must not inherit the calls of its last life.
  const keyOf = (task: TaskBlock, id: number) => table.field(task, 'T$STARTS') * tasks.length + id;
  calls.chosenTask = () => {
    const id = table.running;
    const task = tasks[id];
    return task ? keyOf(task, id) : NO_TASK;
  };

  const describe = (task: TaskBlock, id: number): Task => {
    const key = keyOf(task, id);
    const listed = { id, name: task.name, state: stateOf(table, task), key };
    if (key === calls.task || table.isIn(task, 'TS$DORMANT')) return listed;
    const registers = Array.from({ length: 16 }, (_, n) =>
      n === 0 ? first.computer.processor.registers.get(0) : table.field(task, 'T$R1', n - 1),
    );
    return { ...listed, saved: { pr: placeOf(table, task), registers } };
  };

  return {
    tasks: () => tasks.map(describe),
    scopes: { Tasks: () => tasksScope(table, first, (task) => describe(task, tasks.indexOf(task))) },
  };
};
