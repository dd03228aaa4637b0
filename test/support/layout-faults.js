// Runs in a view's page. Lists the text and controls that overlap, run together or are cut off at the side.
/* global document, NodeFilter, innerWidth */
(() => {
  /** In pixels. Less than this between two texts reads as one. */
  const LEAST_GAP = 3;
  const boxes = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { currentNode: node } = walker;
    const { parentElement: owner } = node;
    if (!node.data.trim() || !owner.checkVisibility() || owner.closest('select')) continue;
    const range = document.createRange();
    range.selectNode(node);
    for (const rect of range.getClientRects()) boxes.push({ name: node.data.trim(), owner, rect });
  }
  for (const owner of document.querySelectorAll('input, select, .paddle, .key, [role=img]')) {
    const name = owner.getAttribute('aria-label') ?? owner.tagName;
    if (owner.checkVisibility()) boxes.push({ name, owner, rect: owner.getBoundingClientRect() });
  }

  // The memory grid scrolls sideways to its floats, and may shorten a long name. Its rows pass under its head.
  const checked = boxes.filter(
    ({ owner }) => !owner.closest('.float, .double, .words .label, .words .meaning'),
  );
  const layerOf = ({ owner }) => owner.closest('header, .head, main');
  const isCut = ({ owner, rect }) =>
    rect.left < 0 ||
    rect.right > innerWidth ||
    (owner.clientWidth > 0 && owner.scrollWidth > owner.clientWidth);
  const collide = (a, b) =>
    layerOf(a) === layerOf(b) &&
    !a.owner.contains(b.owner) &&
    !b.owner.contains(a.owner) &&
    Math.min(a.rect.bottom, b.rect.bottom) - Math.max(a.rect.top, b.rect.top) > 2 &&
    Math.max(a.rect.left, b.rect.left) - Math.min(a.rect.right, b.rect.right) <
      (a.owner.matches('.paddle') ? 1 : LEAST_GAP);

  // The panel's toolbar shortens the next instruction to the room that is left.
  const whole = checked.filter(({ owner }) => !owner.matches('.next'));
  const main = document.querySelector('main:not([role=grid])');
  return [
    ...(main && main.scrollWidth > main.clientWidth ? ['The view scrolls sideways'] : []),
    ...whole.filter(isCut).map(({ name }) => `"${name}" is cut off`),
    ...whole.flatMap((a, at) =>
      whole
        .slice(at + 1)
        .filter((b) => collide(a, b))
        .map((b) => `"${a.name}" runs into "${b.name}"`),
    ),
  ];
})();
