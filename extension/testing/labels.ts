import { plainText } from '../../core/testing/text-pattern';

/** Users' text for a place where VS Code would take `$(name)` for an icon. The word joiner cannot be seen. */
export const plainLabel = (text: string): string => plainText(text).replaceAll('$(', '$$\u2060(');

export const countText = (count: number): string => count.toLocaleString('en-US');
