/** The language id of assembly, and the debug type. */
export const MODCOMP = 'modcomp';
/** The language id of FORTRAN. */
export const FORTRAN = 'modcomp-fortran';
/** The language id of a job deck. */
export const JOB = 'modcomp-job';
/** The ids of all the languages whose files can be run. */
export const SOURCE_LANGUAGES: readonly string[] = [MODCOMP, FORTRAN, JOB];
/** A `when` clause: the editor shows a source. */
export const IN_SOURCE = `resourceLangId =~ /^(${SOURCE_LANGUAGES.join('|')})$/`;

export const isSource = (document?: { readonly languageId: string }): boolean =>
  document !== undefined && SOURCE_LANGUAGES.includes(document.languageId);

export const RETURN_TO_PRESENT = 'modcomp.returnToPresent';
/** A context key: the machine of the active session is at an earlier moment of its run. */
export const IN_PAST = 'modcomp.inPast';
/** Not in the palette. It takes a source's path, and whether to debug its tests. */
export const RUN_TESTS_IN = 'modcomp.runTestsIn';
/** What F5 does while a view has the focus. With `true` it runs without debugging. */
export const START_FROM_VIEW = 'modcomp.startFromView';
