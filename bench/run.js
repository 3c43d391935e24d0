// npm run bench -- [--json] [--only TEXT] [--rounds N] [--seconds N] [--growth]
import { parseArgs } from 'node:util';

const { values } = parseArgs({
  options: {
    json: { type: 'boolean' },
    growth: { type: 'boolean' },
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '31' },
    seconds: { type: 'string', default: '0.2' },
  },
});
const options = { only: values.only, rounds: Number(values.rounds), seconds: Number(values.seconds) };

if (values.growth) {
  const { measureGrowth } = await import('./growth.js');
  await measureGrowth(options);
} else {
  const { compare } = await import('./compare.js');
  const results = await compare(options);
  if (values.json)
    console.log(JSON.stringify({ ratios: Object.fromEntries(results.map(({ name, ratio }) => [name, ratio])) }));
  else console.table(results);
  if (!values.json && values.only === '') {
    console.table((await import('./growth.js')).rows({ formats: ['html'] }));
    console.table(await (await import('./uploads.js')).uploads());
  }
}
