const MOST_WARNINGS = 5;

/** Passes on the first few different warnings, so that a loop cannot flood the user with them. */
export function limitWarnings(show: (message: string) => void): (message: string) => void {
  const shown = new Set<string>();
  return (message) => {
    if (shown.has(message) || shown.size >= MOST_WARNINGS) return;
    shown.add(message);
    show(shown.size < MOST_WARNINGS ? message : `${message} (Further warnings are not shown.)`);
  };
}
