// Stops at a program's mistakes and explains them. With the filter off, or without debugging, it only tells of them.
import type { Mistake } from '../core/analysis/mistakes/mistake';
import { type DetectorState, MistakeDetector } from '../core/analysis/mistakes/mistake-detector';
import { statementOf } from '../core/assembler/debug';
import { watchForAbsentDevices } from '../host/absent-devices';
import type { AddOn, AddOnContext, StopDecision } from './add-on';
import { noticeEvent } from './notices';

export function mistakes(context: AddOnContext): AddOn<DetectorState[]> | undefined {
  const { machine, threads, settings, file } = context.target;
  const [first] = threads;
  // Without a program of the user's, as at the panel of an empty machine, nothing counts as a mistake.
  if (!first || settings.empty) return undefined;
  const warnings = file?.assembly?.plan.project.warnings;
  const detectors = threads.map(
    ({ computer, program }) => new MistakeDetector(machine, computer, program, warnings),
  );
  const [firstDetector] = detectors;

  watchForAbsentDevices(machine, first.program, ({ text, peripherals, line }) => {
    // The devices of a saved machine are settled, and a test names its own.
    const canAdd = settings.snapshot === undefined && settings.test === undefined && peripherals.length > 0;
    const devices = canAdd ? { peripherals, program: file?.assembly && file.file } : undefined;
    context.send(noticeEvent(settings, { text, line: statementOf(line), devices }));
  });

  const decideOn = (mistake: Mistake | undefined): StopDecision | undefined => {
    if (!mistake) return undefined;
    const { title, text } = mistake;
    const line = statementOf(mistake.line);
    if (context.stopsOnMistakes) return { stop: text, title, cause: line };
    if (!context.isReplaying) context.send(noticeEvent(settings, { text, line }));
    return undefined;
  };

  return {
    probe: {
      addresses: firstDetector?.probedAddresses ?? [],
      arrive: (address) => decideOn(firstDetector?.arrive(address)),
    },
    watchedWords: detectors.map(({ guardWords }) => guardWords),
    check: (processor) => decideOn(detectors[processor]?.take()),
    save: () => detectors.map((detector) => detector.save()),
    restore(states) {
      states.forEach((state, index) => detectors[index]?.restore(state));
    },
  };
}
