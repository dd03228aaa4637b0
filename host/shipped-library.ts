// The package's entry `modcomp/library`. It is apart from core because it reads files.
import type { Build } from 'modcomp';
import { findOnDisk, includer } from './build-plan';
import { shippedSoftware } from './software';

/**
 * What a build needs in order to include and link the shipped software. As for the command, an INCLUDE is looked
 * for beside the file that has it, then in `includePaths`, and then among the shipped files.
 */
export function shippedLibrary(includePaths: readonly string[] = []): Pick<Build, 'include' | 'shipped'> {
  return { include: includer(includePaths, findOnDisk), shipped: shippedSoftware(findOnDisk) };
}
