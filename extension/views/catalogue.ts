// The views, as the manifest, the tree and the tabs name them.

export const PAGES = {
  panel: { title: 'Control Panel', icon: 'circuit-board', command: 'modcomp.showControlPanel' },
  interrupts: { title: 'Interrupts', icon: 'pulse', command: 'modcomp.showInterrupts' },
  memory: { title: 'Memory', icon: 'symbol-array', command: 'modcomp.showMemory' },
  plot: { title: 'Plot', icon: 'edit', command: 'modcomp.showPlot' },
  analog: { title: 'Analog Channels', icon: 'graph-line', command: 'modcomp.showAnalog' },
} as const;

export const PRINTOUTS = {
  printer: { title: 'Line Printer', icon: 'output', command: 'modcomp.showPrinter' },
  slowprinter: { title: 'Slow Line Printer', icon: 'output', command: 'modcomp.showSlowPrinter' },
} as const;

export type PageName = keyof typeof PAGES;

/** A tab's icon for each kind of theme, as paths from the extension's root. */
export function tabIcons(name: PageName | 'printer'): { light: string; dark: string } {
  return { light: `./media/views/${name}-light.svg`, dark: `./media/views/${name}-dark.svg` };
}

export const VIEW_TYPE = 'modcomp.view';
export const PRINTOUT_SCHEME = 'modcomp-printer';
export const MACHINE_TREE = 'modcomp.machine';
/** Context keys: the extension has been activated, and a machine is running or stopped. */
export const IN_USE = 'modcomp.inUse';
export const HAS_MACHINE = 'modcomp.hasMachine';
