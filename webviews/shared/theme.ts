// The theme's colours, for drawing on a canvas.

const probe = document.createElement('span');
const known = new Map<string, string>();

/** Resolves a CSS variable, such as `--line`, to a colour that a canvas takes. */
export function colourOf(variable: string): string {
  let colour = known.get(variable);
  if (colour === undefined) {
    probe.style.color = `var(${variable})`;
    document.body.append(probe);
    known.set(variable, (colour = getComputedStyle(probe).color));
    probe.remove();
  }
  return colour;
}

/** The workbench changes theme by rewriting the root's variables and the body's classes. */
export function onThemeChange(action: () => void): void {
  const observer = new MutationObserver(() => {
    known.clear();
    action();
  });
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['class'] });
}

export function canvasFont(pixels: number): string {
  return `${pixels}px ${getComputedStyle(document.body).fontFamily}`;
}
