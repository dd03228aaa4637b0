// What a run takes from modcomp.json: the program's attachments, switches and second processor. The debugger and
// the command line both come through here, and their own settings override the project's.
import path from 'node:path';
import { isSamePath } from './build-plan';
import { filesOf } from './media/attached-media';
import { type Attachments, canonicalDrive, isPort } from './media/drives';
import { isWithin, realPathOf } from './paths';
import type { ProgramFile } from './program-file';
import type { ListedProgram } from './project';
import { destinationOf } from './replace-file';
import { UserError } from './user-error';

/** What the user gives on the command line or in launch settings. */
export interface RunRequest {
  readonly first?: ProgramFile;
  readonly second?: string;
  readonly attach: Attachments;
  readonly switches?: number;
  /** A saved machine or a test brings its own media and switches. */
  readonly ignoresProject?: boolean;
}

export interface RunPlan {
  readonly first?: ProgramFile;
  readonly second?: ProgramFile;
  readonly attach: Attachments;
  readonly switches: number;
}

/** Running a program that someone else wrote must not reach beyond its folder unless the user says so. */
function checkReach(attach: Attachments, projectFile: string): void {
  const folder = realPathOf(path.dirname(projectFile));
  const remedy = 'Attach it with --attach or in launch.json.';
  for (const file of filesOf(attach).written) {
    if (!isWithin(folder, realPathOf(destinationOf(file))))
      throw new UserError(`${projectFile} may not write ${file}, which is outside its folder. ${remedy}`);
  }
  for (const [drive, { path: port }] of Object.entries(attach)) {
    if (isPort(drive, port) && !/^tcp:\d+$/.test(port))
      throw new UserError(`${projectFile} may open only a loopback port (tcp:PORT), not ${port}. ${remedy}`);
  }
}

function attachmentsFrom({ attach, projectFile }: ListedProgram, given: Attachments): Attachments {
  const overridden = Object.keys(given).map(canonicalDrive);
  const kept = Object.fromEntries(
    Object.entries(attach).filter(([drive]) => !overridden.includes(canonicalDrive(drive))),
  );
  checkReach(kept, projectFile);
  return { ...kept, ...given };
}

/** The one listed program that has this one for its second processor. */
function partnerOf({ assembly }: ProgramFile): ListedProgram | undefined {
  if (!assembly || assembly.plan.listed?.second !== undefined) return undefined;
  const { project, build } = assembly.plan;
  const partners = project.programs.filter(
    ({ second }) => second !== undefined && build.modules.some((each) => isSamePath(each.path, second)),
  );
  return partners.length === 1 ? partners[0] : undefined;
}

/** Either program of a III/70's pair stands for the pair. `read` reads the other one. */
export function planRun(request: RunRequest, read: (file: string) => ProgramFile): RunPlan {
  const { ignoresProject = false, attach, switches } = request;
  let { first } = request;
  let second = request.second === undefined ? undefined : read(request.second);
  if (ignoresProject) return { first, second, attach, switches: switches ?? 0 };
  const partner = first && !second ? partnerOf(first)?.modules[0] : undefined;
  if (partner !== undefined) [first, second] = [read(partner), first];
  const listed = first?.assembly?.plan.listed;
  if (!second && listed?.second !== undefined) second = read(listed.second);
  return {
    first,
    second,
    attach: listed ? attachmentsFrom(listed, attach) : attach,
    switches: switches ?? listed?.switches ?? 0,
  };
}
