// Makes the box of a searched select a combobox.
import Combobox from '@github/combobox-nav';
import { chooseOne, chooseSeveral, type Option } from './choices.js';
import { element, say } from './elements.js';

/** How long typing has to pause before a search. */
const PAUSE_MS = 150;

async function search(template: string, text: string, signal: AbortSignal): Promise<Option[]> {
  const url = template.replace(/\{([?&])q\}/, (_, joint: string) => `${joint}q=${encodeURIComponent(text)}`);
  const response = await fetch(url, { headers: { accept: 'application/json' }, signal });
  if (!response.ok) throw new Error(`The search gave ${response.status}.`);
  return response.json();
}

export function addCombobox(box: HTMLInputElement): void {
  const { options: template = '', multiple, count, none, failed } = box.dataset;
  const name = box.name.slice('_text.'.length);
  const choose = (multiple === undefined ? chooseOne : chooseSeveral)(box, name);
  const label = box.labels?.[0]?.textContent ?? name;
  const list = element('ul', {
    id: `${box.id}--options`,
    role: 'listbox',
    'aria-label': label,
    tabindex: '-1',
    hidden: '',
  });
  const status = element('span', { class: 'unseen', role: 'status' });
  const anchor = element('div', { class: 'popup' });
  anchor.append(list, status);
  box.after(anchor);
  const combobox = new Combobox(box, list, { firstOptionSelectionMode: 'none' });
  let options: Option[] = [];
  let searching: AbortController | undefined;
  let timer: number | undefined;

  const close = (): void => {
    clearTimeout(timer);
    searching?.abort();
    combobox.stop();
    list.hidden = true;
    status.textContent = '';
  };
  const tell = (text: string | undefined, isSeen: boolean): void => {
    status.textContent = text ?? '';
    status.className = isSeen ? 'note' : 'unseen';
  };
  const open = async (text: string): Promise<void> => {
    searching?.abort();
    searching = new AbortController();
    const { signal } = searching;
    const found = await search(template, text, signal).catch(() => undefined);
    if (signal.aborted) return;
    close();
    options = found ?? [];
    const isTwin = (option: Option): boolean => options.some((other) => other !== option && other.text === option.text);
    list.replaceChildren(
      ...options.map((option, index) =>
        element(
          'li',
          { role: 'option', id: `${list.id}-${index}` },
          isTwin(option) ? `${option.text} (${option.value})` : option.text,
        ),
      ),
    );
    if (options.length === 0) return tell(found ? none : failed, true);
    tell(say(count, { count: options.length }), false);
    list.hidden = false;
    combobox.start();
  };

  box.addEventListener('input', () => {
    clearTimeout(timer);
    searching?.abort();
    timer = setTimeout(() => open(box.value), PAUSE_MS);
  });
  // The library hears of a composition only while the list is open, and one that ended unheard would lock its keys.
  for (const type of ['compositionstart', 'compositionend'])
    box.addEventListener(type, () => {
      combobox.isComposing = type === 'compositionstart';
    });
  box.addEventListener('keydown', ({ key, isComposing }) => {
    if (isComposing) return;
    if (key === 'Escape') close();
    if (key !== 'ArrowDown' || !list.hidden) return;
    clearTimeout(timer);
    void open(box.value).then(() => list.hidden || combobox.navigate(1));
  });
  box.addEventListener('blur', close);
  // A press on the list must not take the focus, or the list would close before the click.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('combobox-commit', ({ target }) => {
    const option = options.find((_, index) => list.children[index] === target);
    close();
    if (option) choose(option);
  });
}
