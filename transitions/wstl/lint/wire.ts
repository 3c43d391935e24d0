import { parseSource } from '../../syntax/parse-text.js';
import { placeOf, SourceError } from '../../syntax/source.js';
import { lint } from './document.js';

/** Every breach of WeSTL in a document as a server sent it, each as `line:column: message`. */
export async function wireFaults(text: string): Promise<string[]> {
  try {
    // The name has it read as JSON, whatever it looks like.
    return lint(await parseSource(text, 'answer.json'))
      .filter(({ level }) => level === 'lost' || level === 'breach' || level === 'liberty')
      .map((remark) => `${placeOf(undefined, remark)}: ${remark.message}`);
  } catch (error) {
    if (error instanceof SourceError) return [`${placeOf(undefined, error.position)}: ${error.reason}`];
    throw error;
  }
}
