// What a searched select holds: one value beside its box, or several that can each be removed.
import { element, say } from './elements.js';

export interface Option {
  readonly value: string | number | boolean;
  readonly text: string;
}

type Choose = (option: Option) => void;

function named(box: HTMLInputElement, name: string): Element[] {
  return [...(box.parentElement?.children ?? [])].filter((each) => each.getAttribute('name') === name);
}

/** The service takes text that is as it was shown for the label of the value beside it. */
function show(box: HTMLInputElement, name: string, text: string): void {
  box.value = text;
  for (const shown of named(box, `_shown.${name}`)) shown.setAttribute('value', box.value);
}

export function chooseOne(box: HTMLInputElement, name: string): Choose {
  return ({ value, text }) => {
    for (const earlier of named(box, name)) earlier.remove();
    box.before(element('input', { type: 'hidden', name, value: String(value) }));
    show(box, name, text);
  };
}

export function chooseSeveral(box: HTMLInputElement, name: string): Choose {
  const chosen = element('ul', { class: 'chosen' });
  const add: Choose = ({ value, text }) => {
    if ([...chosen.querySelectorAll('input')].some((input) => input.value === String(value))) return;
    const [entry, remove] = [
      element('li', {}, text),
      element('button', { type: 'button', 'aria-label': say(box.dataset.remove, { label: text }) }, '×'),
    ];
    remove.addEventListener('click', () => {
      entry.remove();
      box.focus();
    });
    entry.append(element('input', { type: 'hidden', name, value: String(value) }), remove);
    chosen.append(entry);
  };
  for (const select of named(box, name).filter((each) => each instanceof HTMLSelectElement)) {
    for (const option of select.selectedOptions) add(option);
    select.remove();
  }
  for (const find of named(box, '_redraw')) find.remove();
  box.after(chosen);
  return (option) => {
    add(option);
    show(box, name, '');
  };
}
