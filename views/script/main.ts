// The pages' one script. Everything that it does also works without it, by a round trip.
import { addCombobox } from './combobox.js';
import { addLine, removeLine } from './lines.js';
import { addTickAll } from './tick-all.js';

function enhance(root: ParentNode): void {
  for (const box of root.querySelectorAll<HTMLInputElement>('input[data-options]')) addCombobox(box);
}

document.addEventListener('click', (event) => {
  const button = event.target instanceof Element && event.target.closest<HTMLButtonElement>('button[name="_redraw"]');
  // A group view of the user's own may lack what this needs, and then the button goes to the server.
  const isDone = button && (button.value.startsWith('add:') ? addLine(button, enhance) : removeLine(button));
  if (isDone) event.preventDefault();
});

enhance(document);
for (const form of document.querySelectorAll<HTMLFormElement>('form[data-all]')) addTickAll(form);
