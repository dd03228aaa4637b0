import { plainText } from '../../core/testing/text-pattern';

/** Users' text for a place where VS Code would draw `$(name)` as an icon. */
export const plainLabel = (text: string): string => plainText(text).replace(/\$\([\w~-]+\)/g, '\\$&');
