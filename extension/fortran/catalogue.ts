// Names that the manifest and the code share.

export const SHOW_ASSEMBLY = 'modcomp.showAssembly';
export const CONTINUE_LINE = 'modcomp.continueLine';
export const TOGGLE_COMMENT = 'modcomp.toggleComment';
export const RENUMBER = 'modcomp.renumberStatements';

/** The scheme and the language id of what Show Assembly opens. It is no source: nothing checks it or runs it. */
export const COMPILED = 'modcomp-compiled';
/** What its name has after the source's. */
export const COMPILED_ENDING = ' (assembly)';
