// Takes the files and the curl sessions out of a page of the manual, so that tests run exactly what readers see.
import { readFileSync } from 'node:fs';

function blocksOf(page) {
  return Array.from(readFileSync(page, 'utf8').matchAll(/^```(\w+)\n(.*?)^```$/gms), ([, language, text]) => ({
    language,
    text,
  }));
}

/** A block that starts with a comment naming a file is added to that file. */
export function filesOf(page) {
  const files = {};
  for (const { text } of blocksOf(page)) {
    const [, name, source] = /^(?:\/\/|--) ([\w.-]+\.\w+)\n(.*)$/s.exec(text) ?? [];
    if (name) files[name] = (files[name] ?? '') + source;
  }
  return files;
}

/** Each `$ command`, with a pattern for the output shown under it, in which `…` stands for anything. */
export function sessionsOf(page) {
  const sessions = blocksOf(page).flatMap(({ language, text }) =>
    language === 'console' ? text.split(/^\$ /m).slice(1) : [],
  );
  return sessions.map((session) => {
    const [command, ...lines] = session.split('\n');
    const pieces = lines
      .join('')
      .split('…')
      .map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    return { command, output: new RegExp(`^${pieces.join('.*')}\\s*$`, 's') };
  });
}

/** The `sh` blocks, as written. */
export function scriptsOf(page) {
  return blocksOf(page).flatMap(({ language, text }) => (language === 'sh' ? [text] : []));
}
