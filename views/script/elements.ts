/** An element with attributes and text. Text from the service never becomes markup. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Readonly<Record<string, string>>,
  text = '',
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.textContent = text;
  return made;
}

/** Puts values into one of the page's phrases. */
export function say(phrase: string | undefined, values: Readonly<Record<string, unknown>>): string {
  return (phrase ?? '').replace(/\{(\w+)\}/g, (mark, name: string) => String(values[name] ?? mark));
}
