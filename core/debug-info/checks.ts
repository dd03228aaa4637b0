// What a compiler asks the debugger to check before an instruction. A check takes no words and no time, so it can be
// turned on and off without any change to what the program computes.
import type { Quantity, TypedVariable } from './variables';

export const CHECKED_OPERATORS = ['+', '-', '*', '/', '**'] as const;

export type Check = { readonly address: number } & (
  | {
      readonly kind: 'overflow';
      /** The expression, as the source has it. */
      readonly text: string;
      readonly left: Quantity;
      /** Without these, `left` itself has to fit. */
      readonly operator?: (typeof CHECKED_OPERATORS)[number];
      readonly right?: Quantity;
      /** The words of the result. */
      readonly length: number;
    }
  | {
      readonly kind: 'subscript';
      readonly array: TypedVariable;
      /** From 0. */
      readonly dimension: number;
      readonly subscript: Quantity;
    }
);
