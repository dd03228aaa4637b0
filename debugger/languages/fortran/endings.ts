// How a FORTRAN program ends under the debugger. A run-time error stops it just before the library prints its message,
// at the statement that has failed. The library's halt ends the session, with the status that the command would give.
import { ancestorOf } from '../../../core/debug-info/statements';
import { ERROR_LOCATOR, pendingError } from '../../../core/fortran/run-time-error';
import { FAILURE_STATUS, isFailureHalt } from '../../../host/run-end';
import type { AddOn, AddOnContext, StopDecision } from '../../add-on';
import type { Debuggee } from '../../debuggee';

function errorIn({ computer, info }: Debuggee): StopDecision {
  const { cause, address } = pendingError(computer);
  return {
    title: 'Run-time error',
    stop: `${cause.charAt(0).toUpperCase()}${cause.slice(1)}.`,
    cause: ancestorOf(info.origins[address], 'compiled'),
  };
}

export function fortranEndings({ target }: AddOnContext): AddOn | undefined {
  const { machine, threads, settings } = target;
  const [first] = threads;
  const locate = first?.info.symbols.get(ERROR_LOCATOR)?.value;
  if (!first || settings.noDebug || threads.every(({ info }) => info.routines.length === 0)) return undefined;
  return {
    probe: { addresses: locate === undefined ? [] : [locate], arrive: () => errorIn(first) },
    decideOn(end) {
      const info = threads[machine.stoppedProcessor]?.info;
      const halt = end.reason === 'halt' ? info?.origins[end.address] : undefined;
      const isEnd = halt && halt.source.path === info?.symbols.get('F$START')?.file && !machine.isRunning;
      return isEnd ? { exitCode: isFailureHalt(end, machine) ? FAILURE_STATUS : 0 } : undefined;
    },
  };
}
