// What a page and the extension say to each other.
import type { ViewRequest } from '../../debugger/views/protocol';

/** The commands that a page's buttons may run. */
export const PAGE_COMMANDS = {
  debug: 'workbench.action.debug.start',
  powerOn: 'modcomp.startEmptyMachine',
  mount: 'modcomp.mount',
  exportTrace: 'modcomp.exportTrace',
  savePlot: 'modcomp.savePlot',
} as const;

export type PageCommand = keyof typeof PAGE_COMMANDS;

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'command'; readonly command: PageCommand }
  | { readonly kind: 'ask'; readonly id: number; readonly request: ViewRequest; readonly args: object };

export type ToPage =
  /** `run` differs for each launch, and is absent while there has been none. */
  | { readonly kind: 'changed'; readonly run?: string; readonly isLive: boolean }
  /** Asks for the control that last had the focus to take it again. */
  | { readonly kind: 'focus' }
  | { readonly kind: 'answer'; readonly id: number; readonly body?: unknown; readonly error?: string };
