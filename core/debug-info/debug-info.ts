// All that tools may know of a program, in any language. It is plain data: a tree of statements, whose leaves own
// the words of memory, with the routines, variables and symbols that they can name. Lines count from 0.
import type { Instruction } from '../isa/instructions';
import type { Check } from './checks';
import type { TypedVariable } from './variables';

export interface SourceLine {
  readonly text: string;
  /** It has more than a label or a comment. */
  readonly hasOperation: boolean;
  /** The first line of the macro definition that it lies in or, if `opensMacro`, that lies around it. */
  readonly macro?: number;
  readonly opensMacro?: boolean;
}

/** A file as it was when the program was built. */
export interface SourceText {
  readonly path: string;
  readonly language: string;
  readonly lines: readonly SourceLine[];
}

export const ASSEMBLY = 'assembly';

export interface DebugSymbol {
  readonly name: string;
  readonly kind: 'label' | 'constant' | 'register' | 'variable';
  readonly value?: number;
  /** Where it is defined. */
  readonly file: string;
  /** Its value was written as characters. */
  readonly isText?: boolean;
}

/** Symbols by name in upper case. A name that a scope lacks is sought in the one around it. */
export interface Scope {
  readonly symbols: ReadonlyMap<string, DebugSymbol>;
  readonly outer?: Scope;
}

/** The words that one operand of a data statement makes. */
export interface DataItem {
  readonly kind: 'number' | 'text' | 'float';
  readonly address: number;
  readonly length: number;
  /** Text of odd length ends in a blank that the source did not write. */
  readonly isPadded?: boolean;
}

export interface Routine {
  readonly name: string;
  /** How it was compiled, in lower case. Tools know the two below, and the rest are for its language. */
  readonly options: readonly string[];
  readonly variables: readonly TypedVariable[];
  readonly checks: readonly Check[];
}

/** Its code may hold copies of variables in registers. */
export const OPTIMISED = 'optimised';
/** It has its checks, and only reserves the words of a variable that has no first value. */
export const CHECKED = 'checked';

/** The first four own words, or nothing. The others stand for their children. */
export type StatementKind =
  | 'instruction'
  | 'data'
  | 'reservation'
  | 'directive'
  | 'macro call'
  | 'include'
  | 'repetition'
  /** A statement of another language, with the code that a compiler made of it. */
  | 'compiled'
  /** The code with which an interpreter executes any line of another language. */
  | 'interpreted';

/** One translation of a statement. A line of a macro has one for each call. */
export interface Statement {
  readonly kind: StatementKind;
  readonly source: SourceText;
  readonly line: number;
  /** Later than `line` if it is continued. */
  readonly lastLine: number;
  readonly parent?: Statement;
  readonly children: readonly Statement[];
  readonly scope: Scope;
  readonly routine?: Routine;
  /** In upper case. A local label starts with a dot. */
  readonly label?: string;
  /** The name of the macro that it calls. */
  readonly macro?: string;
  readonly address: number;
  /** The words that it takes itself, reserved ones included, and the values that it gives them. */
  readonly length: number;
  readonly words: readonly number[];
  readonly instruction?: Instruction;
  /** Where its instruction may branch to, as far as the source says. */
  readonly branchTargets?: readonly number[];
  readonly items?: readonly DataItem[];
  /** Where a compiled or interpreted statement begins. The rest of its code only continues it. */
  readonly entries?: readonly number[];
  /** The word in which an interpreter keeps the number, from 1, of the line that it is executing. */
  readonly lineWord?: number;
  /** Its module was linked from the shipped library. */
  readonly isLibrary?: boolean;
  /** It is written in a unit test. */
  readonly isInTest?: boolean;
}

export interface DebugModule {
  readonly name: string;
  readonly isShipped: boolean;
  readonly fromLibrary: boolean;
  /** Without local labels. */
  readonly symbols: ReadonlyMap<string, DebugSymbol>;
}

export interface DebugInfo {
  /** Memory as it is loaded, from address 0. */
  readonly words: Uint16Array;
  readonly start?: number;
  /** A file that several modules include has an entry for each. */
  readonly sources: readonly SourceText[];
  /** In order of assembly. */
  readonly statements: readonly Statement[];
  /** Those of other languages. */
  readonly routines: readonly Routine[];
  /** By address, the statement that assembled or reserved each word. */
  readonly origins: readonly (Statement | undefined)[];
  /** By address, the module of an object file that loaded or reserved each word. */
  readonly objects: readonly (DebugModule | undefined)[];
  readonly modules: readonly DebugModule[];
  /** Those of all modules. Where two have one name, an exported one wins, and then the first. */
  readonly symbols: ReadonlyMap<string, DebugSymbol>;
  /** By address, the first label of each. */
  readonly labels: ReadonlyMap<number, string>;
}
