// A deck's session ends when the monitor halts after the last card, with the status that `modcomp batch` would give.
import { OutputEvent } from '@vscode/debugadapter';
import { isDeckDone } from '../../host/batch/setup';
import { FAILURE_STATUS, isFailureHalt } from '../../host/run-end';
import type { AddOn, AddOnContext } from '../add-on';

export function deckEndings(context: AddOnContext): AddOn | undefined {
  const { machine, settings, file } = context.target;
  if (!settings.deck) return undefined;
  if (!file && !settings.noDebug) {
    const medium = settings.deck.disc ?? settings.deck.tape ?? '';
    const text = `The system on ${medium} runs without its source. To step through it, name that in the launch setting "source".`;
    context.send(new OutputEvent(`${text}\n`, 'console'));
  }
  return {
    decideOn(end) {
      if (isDeckDone(end, machine)) return { exitCode: 0 };
      return isFailureHalt(end, machine) ? { exitCode: FAILURE_STATUS } : undefined;
    },
  };
}
