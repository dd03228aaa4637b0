// What a line printer has been sent, as text that an editor can show.

const RULE = '─'.repeat(24);

/** Passes over one line share it where their characters do not collide; an underline goes beneath. */
function overprinted(line: string): string {
  const lines: string[] = [];
  for (const pass of line.split('\r')) {
    const under = lines.at(-1);
    const columns = Array.from({ length: Math.max(under?.length ?? 0, pass.length) }, (_, at) => [
      under?.[at] ?? ' ',
      pass[at] ?? ' ',
    ]);
    if (under === undefined || columns.some(([a, b]) => a !== b && a !== ' ' && b !== ' ')) lines.push(pass);
    else lines[lines.length - 1] = columns.map(([a, b]) => (a === ' ' ? b : a)).join('');
  }
  return lines.join('\n');
}

export function printoutText(printed: string): string {
  return printed
    .replace(/[^\n\f]+/g, (line) => (line.includes('\r') ? overprinted(line) : line))
    .replace(/([^\n\f])\f/g, '$1\n\f')
    .replaceAll('\f', `${RULE} new page ${RULE}\n`);
}
