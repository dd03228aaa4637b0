// The models and options of a processor, with its memory, interrupt levels and DMP.

export const MODELS = ['III/5', 'III/15', 'III/70'] as const;
/** The optional groups of external levels (Table 4-1), in hexadecimal. */
export const INTERRUPT_GROUPS = ['8-B', '10-13', '14-17', '18-1B', '1C-1F'] as const;

export const MODULE_WORDS = 4096;
export const SECTION_WORDS = 8192;
/** The protect boundary is a multiple of this. */
export const PROTECT_UNIT = 2048;

export interface ProcessorOptions {
  readonly model: (typeof MODELS)[number];
  /** In words, for each processor. */
  readonly memory: number;
  readonly multiplyDivide: boolean;
  readonly floatingPoint: boolean;
  readonly executive: boolean;
  readonly systemProtect: boolean;
  readonly dmp: boolean;
  readonly interruptGroups: readonly (typeof INTERRUPT_GROUPS)[number][];
  readonly protectKey: boolean;
  readonly directChannels: readonly number[];
  readonly sharedSections: readonly number[];
  readonly strictDevices: boolean;
}

export function levelsOf({ executive, systemProtect, interruptGroups }: ProcessorOptions): number[] {
  return [
    ...[0, 4, 0xc, 0xd],
    ...(executive ? [5, 6, 0xe, 0xf] : []),
    ...(systemProtect ? [1, 2, 3, 7] : []),
    ...interruptGroups.flatMap((group) => [0, 1, 2, 3].map((n) => parseInt(group, 16) + n)),
  ];
}
