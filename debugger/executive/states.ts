// What a task is doing, in words.
import type { TaskBlock, TaskTable } from '../../core/analysis/task-table';
import { hex } from '../../core/isa/numbers';

const CAUSES = {
  AB$PROTECT: 'protect violation',
  AB$SERVICE: 'no such service',
  AB$ILLEGAL: 'unimplemented instruction',
  AB$FLOAT: 'floating-point trap',
  AB$PARITY: 'memory parity error',
  AB$KILLED: 'killed',
};

const OPERATIONS = 'READ WRITE REWIND ENDFILE BACKSPACE SKIPFILE SEEK OPEN CLOSE DELETE CONTROL'.split(' ');

export const ticksText = (ticks: number): string => `${ticks} ${ticks === 1 ? 'tick' : 'ticks'}`;

const nameAt = (blocks: readonly TaskBlock[], at: number): string =>
  blocks.find(({ address }) => address === at)?.name ?? hex(at);

export function causeOf(table: TaskTable, task: TaskBlock): string | undefined {
  return Object.entries(CAUSES).find(([cause]) => table.is(task, 'T$CAUSE', cause))?.[1];
}

/** The request that it has queued or under way, as `READ TTY`. */
export function requestOf(table: TaskTable, task: TaskBlock): string | undefined {
  if (table.field(task, 'T$DEVICE') === 0) return undefined;
  const operation = OPERATIONS.find((each) => table.is(task, 'T$OPERATION', `OP$${each}`)) ?? 'request on';
  return `${operation} ${nameAt(table.files, table.field(task, 'T$FILE'))}`;
}

export function stateOf(table: TaskTable, task: TaskBlock): string {
  const isIn = (state: string) => table.isIn(task, state);
  if (isIn('TS$READY')) return table.tasks[table.running] === task ? 'running' : 'ready';
  if (isIn('TS$DELAYED')) return 'delayed';
  if (isIn('TS$CYCLE')) return 'waiting for its period';
  if (isIn('TS$EVENT')) return `waiting for ${nameAt(table.events, table.field(task, 'T$EVENT'))}`;
  if (isIn('TS$IO')) return `waiting for ${requestOf(table, task) ?? 'its request'}`;
  if (isIn('TS$DORMANT')) return 'dormant';
  if (isIn('TS$ABORTED')) return `aborted: ${causeOf(table, task) ?? 'unknown cause'}`;
  return `spoiled state ${hex(table.field(task, 'T$STATE'))}`;
}

/** Where a task stands. One that waits is still in its REX, although it will go on after it. */
export function placeOf(table: TaskTable, task: TaskBlock): number {
  const pr = table.field(task, 'T$PR');
  const isWaiting = table.isIn(task, 'TS$DELAYED', 'TS$CYCLE', 'TS$EVENT', 'TS$IO');
  return isWaiting && pr !== table.field(task, 'O$NAME') ? pr - 1 : pr;
}
