// The machine for a deck. The system is loaded from its source wherever that is known, so that it can be stepped through.
import { batchSetup } from '../../host/batch/setup';
import { assembleSystem, bootImageOf } from '../../host/batch/system';
import { withoutProtection } from '../../host/files';
import type { ProgramFile } from '../../host/program-file';
import type { RunPlan } from '../../host/run-plan';
import type { Setup } from '../../host/setup';
import { checkVolumeFile } from '../../host/volume-file';
import type { LaunchSettings } from '../launch-arguments';
import type { DeckSettings } from './settings';

/** A volume's image is padded to whole sectors, and may lack blank ones at its end. */
function bootsInto(disc: string, system: ProgramFile): boolean {
  const { boot } = withoutProtection(() => checkVolumeFile(disc)).volume;
  const image = bootImageOf(system);
  return boot !== undefined && image.every((byte, at) => byte === (boot[at] ?? 0));
}

/** A medium may have a system with foreground tasks, or that of another release. The shipped source is not theirs. */
function systemFor({ disc, tape, source }: DeckSettings): ProgramFile | undefined {
  if (source !== undefined) return assembleSystem(source);
  if (tape !== undefined) return undefined;
  const shipped = assembleSystem();
  return disc === undefined || bootsInto(disc, shipped) ? shipped : undefined;
}

/** A saved machine has the deck and the disc in it already, and lacks only the source. */
export function deckPlan(deck: DeckSettings, settings: LaunchSettings): RunPlan & Partial<Setup> {
  const { attach, machine, snapshot, switches = 0 } = settings;
  const system = systemFor(deck);
  if (snapshot !== undefined) return { first: system, attach, switches };
  const setup = batchSetup({ ...deck, system, attach, machine });
  return { ...setup, switches: setup.switches | switches };
}
