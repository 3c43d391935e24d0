// Adds and removes the lines of a list.
import { say } from './elements.js';

interface List {
  readonly template: HTMLTemplateElement;
  readonly more: HTMLButtonElement;
  lines(): HTMLElement[];
}

function listOf(button: HTMLElement): List | undefined {
  const group = button.closest('fieldset.list');
  const template = group?.querySelector<HTMLTemplateElement>(':scope > template');
  const more = group?.querySelector<HTMLButtonElement>(':scope > .more');
  if (!group || !template || !more) return undefined;
  return { template, more, lines: () => [...group.querySelectorAll<HTMLElement>(':scope > .line')] };
}

/** Lines are called by their place. Their indexes stay, since those tell the service which stored line each is. */
function renumber({ template: { dataset }, more, lines }: List): void {
  for (const [position, line] of lines().entries()) {
    const label = say(dataset.name, { label: dataset.label, number: position + 1 });
    line.querySelector('legend')?.replaceChildren(label);
    line.querySelector(':scope > .drop')?.setAttribute('aria-label', say(dataset.remove, { label }));
  }
  more.disabled = Boolean(dataset.most) && lines().length >= Number(dataset.most);
}

function focusIn(line: Element | undefined): boolean {
  const first = line?.querySelector<HTMLElement>(
    ':is(input, select, textarea):not([type=hidden], [readonly], :disabled)',
  );
  first?.focus();
  return Boolean(first);
}

/** Puts the index into names and ids alone, so that a label or a default that holds the mark stays as it is. */
function fillIndex(root: DocumentFragment, mark: string, index: string): void {
  for (const each of root.querySelectorAll('*')) {
    const names = [
      'id',
      'for',
      'name',
      'list',
      'aria-describedby',
      'data-index',
      ...(each.matches('button') ? ['value'] : []),
    ];
    for (const name of names)
      if (each.hasAttribute(name)) each.setAttribute(name, each.getAttribute(name)?.replace(mark, index) ?? '');
    if (each instanceof HTMLTemplateElement) fillIndex(each.content, mark, index);
  }
}

/** The least index that neither this page nor the stored row has used. */
function freeIndex({ template, lines }: List): number {
  return Math.max(Number(template.dataset.free), ...lines().map((line) => Number(line.dataset.index) + 1));
}

export function addLine(button: HTMLElement, enhance: (line: ParentNode) => void): boolean {
  const list = listOf(button);
  if (list === undefined) return false;
  const { template } = list;
  const copy = document.importNode(template.content, true);
  fillIndex(copy, template.dataset.mark ?? '', String(freeIndex(list)));
  template.before(copy);
  const line = list.lines().at(-1);
  if (line) enhance(line);
  renumber(list);
  focusIn(line);
  return true;
}

export function removeLine(button: HTMLElement): boolean {
  const [list, line] = [listOf(button), button.closest<HTMLElement>('.line')];
  if (list === undefined || line === null) return false;
  const position = list.lines().indexOf(line);
  list.template.dataset.free = String(freeIndex(list));
  line.remove();
  renumber(list);
  if (!focusIn(list.lines()[position])) list.more.focus();
  return true;
}
