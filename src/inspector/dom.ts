type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

/** Builds an element. Strings become text nodes, so nothing from the user's file is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined && (value !== false || name.startsWith('aria-')))
      node.setAttribute(name, String(value));
  }
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return element('section', { 'aria-label': title }, element('h2', {}, title), ...children);
}

export function facts(...rows: ([label: string, ...value: Child[]] | false | undefined)[]): HTMLElement {
  const present = rows.filter((row) => row !== false && row !== undefined);
  return element(
    'dl',
    {},
    ...present.flatMap(([label, ...value]) => [element('dt', {}, label), element('dd', {}, ...value)]),
  );
}

export function button(id: string, label: string, onclick: () => void, attributes: Attributes = {}): HTMLElement {
  return element('button', { id, type: 'button', class: 'action', onclick, ...attributes }, label);
}

/** A sentence in which backticks mark code. */
export function sentence(text: string): (Node | string)[] {
  return text.split('`').map((part, index) => (index % 2 === 1 ? element('code', {}, part) : part));
}
