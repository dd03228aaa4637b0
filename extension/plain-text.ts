/** Notifications make links of `[text](target)`, and the status bar icons of `$(name)`. A word joiner prevents both. */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, '$1\u2060(');
}
