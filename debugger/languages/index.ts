import { ASSEMBLY, type Statement } from '../../core/debug-info/debug-info';
import type { Debuggee } from '../debuggee';
import { shownLine } from '../shown-lines';
import { assembly } from './assembly';
import { fortran } from './fortran';
import { generic } from './generic';
import type { Language } from './language';

const LANGUAGES = new Map([
  [ASSEMBLY, assembly],
  ['fortran', fortran],
]);

/** Code without source is taken for assembly. */
export const languageOf = (statement: Statement | undefined): Language =>
  LANGUAGES.get(statement?.source.language ?? ASSEMBLY) ?? generic;

export const languageIn = (debuggee: Debuggee): Language => languageOf(shownLine(debuggee));
