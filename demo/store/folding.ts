// What searches and the rule on users' names compare: text without case or accents.
// It is folded here, into columns of its own, because each database has its own idea of both.

export function fold(text: string): string {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .toUpperCase()
    .replace(/[\u0300-\u036f]/g, '');
  return plain.replace(/\s+/g, ' ').trim().normalize();
}

/** Folded text has no line breaks, so they can mark where a tag starts and ends. */
export const foldTag = (tag: string) => `\n${fold(tag)}\n`;

export const foldedTask = (task: { title: string; description?: string | null; tags?: string }) => ({
  foldedTitle: fold(task.title),
  foldedDescription: fold(task.description ?? ''),
  foldedTags: JSON.parse(task.tags ?? '[]')
    .map(foldTag)
    .join(''),
});
