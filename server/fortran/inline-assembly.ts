// The parts of a line between INLINE and FINI. The compiler leaves such a line to the assembler, once it has put its own
// labels in place of FORTRAN's names and of statement numbers such as $10.
import { parseLine } from '../../core/assembler/parser';
import { registerNumber, type Span } from '../../core/assembler/syntax';
import { lineRange, type Range } from '../../core/fortran/diagnostics';
import type { AssemblyLine, Label, Name } from '../../core/fortran/syntax/tree';

export interface InlineParts {
  readonly operation?: Range;
  readonly comment?: Range;
  /** All that may be FORTRAN's. */
  readonly terms: (Name | Label)[];
}

const TERM = /"[^"]*"|'[^']*'|[#@.]?[\w$]+/g;

export function inlinePartsOf({ text, range }: AssemblyLine): InlineParts {
  // With a letter for its "$", a statement number is a name that the assembler can read.
  const { operation, comment } = parseLine(text.replace(/(?<![\w$])\$(?=\d)/g, 'S'));
  const placed = ({ start, end }: Span) =>
    lineRange(range.file, range.line, range.start + start, range.start + end);
  const terms = [...text.slice(0, comment?.start).matchAll(TERM)].flatMap(
    ({ 0: term, index }): Name | Label | [] => {
      const [key, end] = [term.toUpperCase(), index + term.length];
      if (/^\$\d+$/.test(term))
        return { value: Number(term.slice(1)), range: placed({ start: index + 1, end }) };
      const isName = /^[A-Z]/.test(key) && index !== operation?.start && registerNumber(key) === undefined;
      return isName ? { text: key, range: placed({ start: index, end }) } : [];
    },
  );
  return { operation: operation && placed(operation), comment: comment && placed(comment), terms };
}
