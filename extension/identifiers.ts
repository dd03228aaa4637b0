/** The language id and the debug type. */
export const MODCOMP = 'modcomp';
