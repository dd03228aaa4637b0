// Text for the rows of trees and the margin.
import { durationText } from '../../core/isa/numbers';
import type { Profile } from '../../core/analysis/profile/report';
import { plainText } from '../../core/assembler/tests/text-pattern';
import { plain } from '../plain-text';

export const plainLabel = (text: string): string => plain(plainText(text));

// Made when first wanted, to keep it out of the extension's start.
let roughly: Intl.NumberFormat | undefined;

/** `1,234,567`, or `≈1.23M` for an estimate. */
export function countText(count: number, { sampled }: Profile): string {
  if (sampled === undefined) return count.toLocaleString('en-US');
  roughly ??= new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
  return `≈${roughly.format(count)}`;
}

export function estimateText({ sampled, nanoseconds }: Profile): string | undefined {
  if (sampled === undefined) return undefined;
  return `Estimated from samples, which cover ${briefDuration(sampled)} of ${briefDuration(nanoseconds)}. Profile File Exactly counts every instruction, but is slower.`;
}

/** To four digits, which is enough to compare by. */
export function briefDuration(nanoseconds: number): string {
  if (nanoseconds < 1e6) return durationText(nanoseconds);
  return nanoseconds < 1e9
    ? `${Number((nanoseconds / 1e6).toPrecision(4))} ms`
    : `${Number((nanoseconds / 1e9).toPrecision(4))} s`;
}
