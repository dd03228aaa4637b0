// Text for the rows of trees and the margin.
import { durationText } from '../../core/isa/numbers';
import { plainText } from '../../core/testing/text-pattern';
import { plain } from '../plain-text';

export const plainLabel = (text: string): string => plain(plainText(text));

export const countText = (count: number): string => count.toLocaleString('en-US');

/** To four digits, which is enough to compare by. */
export function briefDuration(nanoseconds: number): string {
  if (nanoseconds < 1e6) return durationText(nanoseconds);
  return nanoseconds < 1e9
    ? `${Number((nanoseconds / 1e6).toPrecision(4))} ms`
    : `${Number((nanoseconds / 1e9).toPrecision(4))} s`;
}
