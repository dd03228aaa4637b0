// The time that a compiled statement spends in the shipped library counts as that statement's. So the call tree gets
// a node for the place of each such call, and below it one node for all that the library then does.
import { MEMORY_WORDS } from '../../isa/numbers';
import type { CallNode } from '../calls/call-tree';

/** What the node of a place has for its entry. No routine has such an address. */
export const siteKey = (site: number): number => MEMORY_WORDS + site;

export const isCallSite = ({ entry = 0 }: CallNode): boolean => entry >= MEMORY_WORDS;

/** For the library's node, the compiled code's call. */
export const callSiteOf = ({ parent }: CallNode): number | undefined =>
  parent && isCallSite(parent) ? (parent.entry ?? 0) - MEMORY_WORDS : undefined;
