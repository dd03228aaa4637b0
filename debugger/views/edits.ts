// Has the rest of the editor catch up with what a view has done to a stopped machine.
import type { AddOnContext } from '../add-on';
import type { Edited } from './protocol';

/** Differs whenever the call stack may. */
function placeOf({ target: { machine } }: AddOnContext): string {
  const places = machine.computers.map(({ processor: { pr, running }, memory, interrupts }) => [
    pr,
    running,
    memory.words[pr],
    interrupts.highestActive,
  ]);
  return `${machine.steps} ${places.join()}`;
}

/** A stop moves the editor's focus, so one is reported only if the machine stands somewhere new. */
export function edit(context: AddOnContext, action: () => void): Edited {
  const halted = context.target.machine.computers.filter(({ processor }) => !processor.running);
  const place = placeOf(context);
  action();
  if (context.isRunning) return { stops: !context.target.machine.isRunning };
  if (halted.some(({ processor }) => processor.running)) {
    context.resume();
    return { stops: false };
  }
  const stops = placeOf(context) !== place;
  if (stops) context.refresh();
  else context.edited();
  return { stops };
}
