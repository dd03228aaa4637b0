// A mistake of the program that a run has shown. The machine takes no notice of it: tools only explain it.
import type { AssembledLine } from '../../assembler/program';
import type { WarningCode } from '../../assembler/warnings';

export interface Explanation<Line = AssembledLine> {
  readonly title: string;
  readonly text: string;
  /** The source line that is responsible, where one is known. */
  readonly line?: Line;
}

export interface Mistake extends Explanation {
  /** The warning that foretells it. Turning that off silences this too. */
  readonly code: WarningCode;
}
