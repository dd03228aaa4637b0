// The control panel's picture, and the input that a gesture on it stands for.
import type { PanelAction } from '../../core/machine/control-panel';
import type { Debuggee } from '../debuggee';
import { instructionAt } from '../disassembly';
import type { PanelGesture, PanelPicture } from './protocol';

export function panelPicture(debuggee: Debuggee): PanelPicture {
  const { panel, processor } = debuggee.computer;
  return {
    lamps: panel.lamps,
    data: processor.registers.get(0),
    select: panel.state.select,
    runSwitch: panel.state.runSwitch,
    locked: processor.keyOn,
    next: `${debuggee.names.describe(processor.pr)}: ${instructionAt(processor.pr, debuggee)}`,
  };
}

/** A flip is worked out here, where the switch's position is never out of date. */
export function actionOf(gesture: PanelGesture, debuggee: Debuggee): PanelAction {
  if (!('flip' in gesture)) return gesture;
  const picture = panelPicture(debuggee);
  if ('mask' in gesture) return { set: gesture.flip, value: picture[gesture.flip] ^ gesture.mask };
  return { set: gesture.flip, on: !(gesture.flip === 'run' ? picture.runSwitch : picture.locked) };
}
