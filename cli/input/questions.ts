// Questions on a terminal. They go to standard error, so that the output can still be piped.
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { Failure } from '../output/failure.js';

/** Gives one typed line. A secret one is not shown. */
export type Question = (prompt: string, isSecret: boolean) => Promise<string>;

export interface Terminal {
  readonly stdin: NodeJS.ReadableStream;
  readonly stderr: NodeJS.WritableStream & { readonly columns?: number };
}

/** Holds the terminal while `ask` runs. Ctrl-C, or the end of the input, is a `Failure`. */
export async function withQuestions<Result>(
  { stdin, stderr }: Terminal,
  ask: (question: Question) => Promise<Result>,
): Promise<Result> {
  let [isMuted, isClosed, isInterrupted] = [false, false, false];
  const output = new Writable({
    write(chunk, _encoding, done) {
      if (!isMuted) stderr.write(chunk);
      done();
    },
  });
  const reader = createInterface({
    input: stdin,
    output: Object.assign(output, { columns: stderr.columns }),
    terminal: true,
    historySize: 0,
  });
  reader.on('close', () => {
    isClosed = true;
  });
  reader.on('SIGINT', () => {
    isInterrupted = true;
    reader.close();
  });
  // An iterator, because it keeps lines that were pasted before their question was put.
  const lines = reader[Symbol.asyncIterator]();
  const question: Question = async (prompt, isSecret) => {
    reader.setPrompt(prompt);
    // A prompt after the end would start the reading again, and the process would never exit.
    if (!isClosed) reader.prompt();
    isMuted = isSecret;
    const { done, value } = await lines.next();
    isMuted = false;
    const isOver = done || isInterrupted;
    if (isOver || isSecret) stderr.write('\n');
    if (isOver) throw new Failure('Stopped. Nothing was sent.');
    return value;
  };
  try {
    return await ask(question);
  } finally {
    reader.close();
  }
}
