// Pages are built from elements and text nodes, never from markup, so that users' text stays text.

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== `${value}`) element.setAttribute(name, `${value}`);
  }
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/** Leaves unchanged text alone, which keeps a selection in it and a screen reader quiet. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function icon(name: string): HTMLElement {
  return make('span', { class: `codicon codicon-${name}`, 'aria-hidden': true });
}

export function button(
  attributes: Attributes,
  action: () => void,
  ...children: (Node | string)[]
): HTMLButtonElement {
  const element = make('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', action);
  return element;
}

export function toolButton(iconName: string, label: string, action: () => void): HTMLButtonElement {
  return button({ class: 'tool', title: label, 'aria-label': label }, action, icon(iconName));
}

/** Binds keys by their `key` names. Those with Ctrl, Alt or Meta are left to the workbench, and a field's to it. */
export function onKeys(
  element: HTMLElement,
  actions: Readonly<Record<string, (event: KeyboardEvent) => void>>,
): void {
  element.addEventListener('keydown', (event) => {
    const action = Object.hasOwn(actions, event.key) ? actions[event.key] : undefined;
    const isFields = event.target !== element && event.target instanceof HTMLInputElement;
    if (!action || isFields || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    action(event);
  });
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
