// Building the page. Strings only ever become text nodes, so a program's text is never markup.

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, press: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.onclick = press;
  return made;
}

/** A message, with what it has between backticks as code. */
export function prose(message: string): (Node | string)[] {
  const parts = message.split("`");
  if (parts.length % 2 === 0) return [message];
  return parts.map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

/** Fills a list of tabs, which the arrow keys move along. */
export function showTabs(list: HTMLElement, titles: string[], selected: number, select: (index: number) => void): void {
  const hadFocus = list.contains(document.activeElement);
  const tabs = titles.map((title, index) => {
    const tab = button("", () => select(index), title);
    tab.role = "tab";
    tab.ariaSelected = String(index === selected);
    tab.tabIndex = index === selected ? 0 : -1;
    return tab;
  });
  list.replaceChildren(...tabs);
  list.onkeydown = ({ key }) => {
    if (key === "ArrowRight") select((selected + 1) % titles.length);
    if (key === "ArrowLeft") select((selected + titles.length - 1) % titles.length);
  };
  if (hadFocus) tabs[selected]?.focus();
}
