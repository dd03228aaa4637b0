// The limits of size and nesting. Each bounds the compiler's time or the depth of its recursion.
export const MAX_CONTINUATIONS = 255;
/** Of one source with all that it includes. */
export const MAX_LINES = 100_000;
export const MAX_INCLUDE_DEPTH = 16;
export const MAX_PARENTHESES = 64;
/** In one statement, with its statement functions written out. */
export const MAX_OPERATIONS = 1000;
export const MAX_LOOP_DEPTH = 64;
export const MAX_DIMENSIONS = 7;
/** The values that the DATA statements of one source may assign. */
export const MAX_DATA_VALUES = 500_000;
export const MAX_DIAGNOSTICS = 1000;
