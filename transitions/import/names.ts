// Names that a design can hold, from those that a description has or lacks.

/** Gives each name out once, and after that with a number. */
export function namer(reserved: Iterable<string> = []): (wanted: string) => string {
  const counts = new Map(Array.from(reserved, (name) => [name, 1]));
  return (wanted) => {
    let [name, count] = [wanted, counts.get(wanted) ?? 1];
    while (counts.has(name)) name = `${wanted}${++count}`;
    counts.set(wanted, count).set(name, counts.get(name) ?? 1);
    return name;
  };
}

export function camelCase(text: string): string {
  const words = text.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words
    .map((word, index) =>
      index === 0
        ? word.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (start) => start.toLowerCase())
        : word.replace(/^./u, (first) => first.toUpperCase()),
    )
    .join('');
}

/** `GET /tasks/{id}` is `getTasksById`. */
export function nameByPath(method: string, path: string): string {
  return camelCase(`${method.toLowerCase()} ${path === '/' ? 'root' : path.replaceAll('{', ' by ')}`);
}

/** One word, as an input's name has to be. */
export function oneWord(name: string): string {
  return name.replace(/[\s\p{Cc}"]+/gu, '_').replaceAll('__proto__', '_proto_') || '_';
}
