import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { withFormats } from '../../../../representors/formats.js';
import { INPUT_TYPES } from '../../../../transitions/model.js';
import { listen } from '../../../support/listen.js';
import { sendRaw } from '../../../support/raw.js';

const inputs = [
  ...INPUT_TYPES.map((type) => ({ name: type, type, ...(type === 'select' && { suggest: ['a', 1] }) })),
  { name: 'list', multiple: true, pattern: '[a-z-]+' },
  { name: 'a.b', type: 'integer' },
  { name: 'fixed', readOnly: true },
];
const names = [
  ...inputs.map(({ name }) => name),
  ...'a data template attributes name value type id _method _version _format _form _limit _offset _cursor _type __proto__ constructor toString toJSON'.split(
    ' ',
  ),
];
const formats = withFormats();
const mediaTypes = formats.flatMap((format) => format.mediaTypes);

const bytes = fc.uint8Array({ maxLength: 30 }).map((array) => Buffer.from(array).toString('latin1'));
const line = bytes.map((text) => text.replace(/[^!-~\x80-\xff]/g, ''));
const word = fc.oneof(
  fc.constantFrom(
    ...names,
    ...formats.map(({ name }) => name),
    '',
    '1',
    'PUT',
    'true',
    '2027-01-01',
    '%',
    '%00',
    '%ff',
    '1e999',
  ),
  line,
);
const pairs = fc.array(fc.tuple(fc.constantFrom(...names), word), { maxLength: 4 });
const form = pairs.map((all) => all.map((pair) => pair.join('=')).join('&'));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.jsonValue({ maxDepth: 0 }),
    word,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...names), tie('value'), { maxKeys: 4 }),
  ),
}));
const json = fc
  .dictionary(fc.constantFrom(...names), value, { maxKeys: 5 })
  .map((body) => Buffer.from(JSON.stringify(body)).toString('latin1'));
const multipart = fc
  .tuple(pairs, fc.constantFrom('', '; filename="a"', '\r\nContent-Type: text/plain; charset=x'))
  .map(
    ([all, extra]) =>
      `${all.map(([name, text]) => `--b\r\nContent-Disposition: form-data; name="${name}"${extra}\r\n\r\n${text}\r\n`).join('')}--b--`,
  );
const mangled = (source) =>
  fc.oneof(
    { arbitrary: source, weight: 4 },
    fc.tuple(source, fc.nat(60), bytes).map(([text, at, noise]) => text.slice(0, at) + noise + text.slice(at + 3)),
  );
const body = fc.oneof(
  fc.tuple(fc.constant('application/x-www-form-urlencoded'), mangled(form)),
  fc.tuple(fc.constant('multipart/form-data; boundary=b'), mangled(multipart)),
  fc.tuple(fc.constantFrom('application/json', ...mediaTypes), mangled(json)),
  fc.tuple(fc.constant('application/json'), json),
  fc.tuple(
    fc.oneof(
      line,
      line.map((text) => `application/json;charset=${text}`),
    ),
    bytes,
  ),
);
const header = fc.tuple(
  fc.constantFrom('If-Match', 'If-None-Match', 'Range', 'Cookie', 'Content-Encoding', 'Prefer', 'Accept'),
  fc.oneof(line, fc.constantFrom('*', '"html.x"', 'resources=1-0', 'resources=0-', 'westl-done=%', 'gzip')),
);
const requests = fc.record({
  method: fc.constantFrom('GET', 'POST', 'POST', 'PUT', 'PATCH', 'PATCH', 'OPTIONS'),
  path: fc.oneof(
    fc.constantFrom('/rows', '/rows/1', '/rows/1', '/_description'),
    fc.constant('/rows/1'),
    word.map((id) => `/rows/${id}`),
  ),
  query: fc.oneof(fc.constant(''), form),
  accept: fc.oneof(fc.constant('text/html'), fc.constantFrom(...mediaTypes)),
  headers: fc.oneof(fc.constant([]), fc.array(header, { maxLength: 2 })),
  body,
});

test('no request bytes produce a 500', async () => {
  const errors = [];
  const guards = { load: ({ params }) => ({ id: params.id, text: 'a' }), version: () => 1 };
  const service = createService({
    transitions: [
      {
        name: 'list',
        href: '/rows',
        target: 'menu',
        paging: 'both',
        inputs: inputs.filter(({ type }) => type !== 'file'),
      },
      { name: 'read', href: '/rows/{id}' },
      { name: 'add', href: '/rows', action: 'append', inputs },
      { name: 'put', href: '/rows/{id}', action: 'replace', inputs },
      { name: 'patch', href: '/rows/{id}', action: 'diff', inputs },
    ],
    formatSuffix: true,
    onError: (error) => errors.push(error),
  })
    .on('list', ({ input }) => ({ data: [input], actions: ['add'] }))
    .on('read', guards, ({ item }) => ({ data: item, actions: ['put'] }))
    .on('add', ({ created }) => created('read', { id: 1 }))
    .on('put', guards, ({ updated }) => updated('read'))
    .on('patch', guards, ({ updated }) => updated('read'));
  const url = await listen(service.handler());
  const statuses = new Set();

  const property = fc.asyncProperty(
    requests,
    async ({ method, path, query, accept, headers, body: [type, content] }) => {
      const lines = [
        `${method} ${path}?${query} HTTP/1.1`,
        'Host: h',
        'Connection: close',
        `Accept: ${accept}`,
        `Content-Type: ${type}`,
        `Content-Length: ${content.length}`,
        ...headers.map((pair) => pair.join(': ')),
      ];
      const answer = await sendRaw(url, Buffer.from(`${lines.join('\r\n')}\r\n\r\n${content}`, 'latin1'));
      statuses.add(Number(answer.slice(9, 12)));
      expect(errors.splice(0)).toEqual([]);
      expect(answer).toMatch(/^HTTP\/1\.1 [234]/);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 2500 });
  // The generated requests reach every step, not just the first that refuses them.
  expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 303, 400, 405, 406, 412, 415, 422]));
});
