// The executive in a debug session: each task is a thread with its own call stack.
import { ThreadEvent } from '@vscode/debugadapter';
import { type TaskBlock, TaskTable } from '../../core/analysis/task-table';
import type { MakeAddOn, Task } from '../add-on';
import { tasksScope } from './scope';
import { placeOf, stateOf } from './states';

const REFRESH_EVERY_MS = 500;

export const executiveAddOn: MakeAddOn = (context) => {
  const { threads, settings } = context.target;
  const [calls] = context.calls;
  const [first] = threads;
  const table = first && TaskTable.of(first.info, first.computer.memory, first.names);
  if (!table || !calls) return undefined;
  const { tasks } = table;
  calls.chosenTask = table.runningKey;

  const describe = (task: TaskBlock, id: number): Task => {
    const key = table.keyOf(id);
    const listed = { id, name: task.name, state: stateOf(table, task), key };
    if (key === calls.task || table.isIn(task, 'TS$DORMANT')) return listed;
    const registers = Array.from({ length: 16 }, (_, n) =>
      n === 0 ? first.computer.processor.registers.get(0) : table.field(task, 'T$R1', n - 1),
    );
    return { ...listed, saved: { pr: placeOf(table, task), registers } };
  };

  let refreshedAt: number | undefined;

  return {
    // A thread's name holds its task's state. While the machine runs, VS Code reads the names again only when
    // it is told that a thread has started. Other clients might list that thread twice, so they are not told.
    flush() {
      const now = performance.now();
      refreshedAt ??= now;
      if (!settings.inWorkbench || now - refreshedAt < REFRESH_EVERY_MS) return;
      refreshedAt = now;
      context.send(new ThreadEvent('started', 1));
    },
    stopped() {
      refreshedAt = undefined;
    },
    tasks: () => tasks.map(describe),
    scopes: { Tasks: () => tasksScope(table, first, (task) => describe(task, tasks.indexOf(task))) },
  };
};
