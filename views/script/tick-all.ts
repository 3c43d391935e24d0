// One checkbox that ticks all the rows of a page.
import { element } from './elements.js';

export function addTickAll(form: HTMLFormElement): void {
  const rows = [...form.elements].filter((each): each is HTMLInputElement => each.getAttribute('name') === '_rows');
  const all = element('input', { type: 'checkbox' });
  const label = element('label', {}, form.dataset.all);
  label.append(all);
  form.append(label);
  const reflect = (): void => {
    all.checked = rows.every(({ checked }) => checked);
    all.indeterminate = !all.checked && rows.some(({ checked }) => checked);
  };
  all.addEventListener('change', () => {
    for (const row of rows) row.checked = all.checked;
  });
  for (const row of rows) row.addEventListener('change', reflect);
  // A browser restores the ticks when a person comes back.
  addEventListener('pageshow', reflect);
}
