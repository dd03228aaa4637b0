/** The language id and the debug type. */
export const MODCOMP = 'modcomp';

export const RETURN_TO_PRESENT = 'modcomp.returnToPresent';
/** A context key: the machine of the active session is at an earlier moment of its run. */
export const IN_PAST = 'modcomp.inPast';
/** Not in the palette. It takes a source's path, and whether to debug its tests. */
export const RUN_TESTS_IN = 'modcomp.runTestsIn';
/** What F5 does while a view has the focus. With `true` it runs without debugging. */
export const START_FROM_VIEW = 'modcomp.startFromView';
