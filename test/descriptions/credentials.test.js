import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { createService } from 'westl';
import { listen } from '../support/listen.js';
import { descriptionOf, send } from './described.js';

const NAMED = 'Cookie cookie-name="session"';
const BOTH = `Basic realm="a, Digest b", ${NAMED}`;
const [basic, cookie] = [
  { type: 'http', scheme: 'basic' },
  { type: 'apiKey', in: 'cookie', name: 'session' },
];

function serve(options) {
  const identify = ({ headers }) => (headers.cookie === 'session=abc' ? { id: 1 } : undefined);
  const transitions = [{ name: 'home', href: '/' }];
  const service = createService({ transitions, identify, authentication: true, ...options });
  return listen(service.on('home', () => ({})).handler());
}

test.each([
  [{}, 'Bearer', { bearer: { type: 'http', scheme: 'bearer' } }],
  [{ challenge: 'Basic realm="a"' }, 'Basic realm="a"', { basic }],
  [{ signIn: '/login' }, 'Cookie', { cookie: { type: 'apiKey', in: 'header', name: 'Cookie' } }],
  [{ challenge: NAMED }, NAMED, { cookie }],
  [{ challenge: BOTH, signIn: '/login' }, BOTH, { basic, cookie }],
])('with %j, the 401 and both OpenAPI documents agree', async (options, challenge, schemes) => {
  const url = await serve(options);
  expect((await send(url)).headers.get('www-authenticate')).toBe(challenge);
  for (const format of ['openapi', 'openapi-plain']) {
    const { components, paths } = await descriptionOf(url, format);
    expect(components.securitySchemes).toEqual(schemes);
    expect(paths['/'].get.security).toEqual(Object.keys(schemes).map((name) => ({ [name]: [] })));
    expect(JSON.stringify(paths['/'].get.parameters)).not.toMatch(/Cookie|Authorization/);
  }
});

test('every description that has headers has the cookie, and no bearer', async () => {
  const url = await serve({ challenge: NAMED });
  const [restdoc, sos, blueprint, spore, html] = await Promise.all(
    ['restdoc', 'sos', 'blueprint', 'spore', 'html'].map((format) => descriptionOf(url, format)),
  );
  expect(JSON.stringify([restdoc, sos, blueprint, spore, html])).not.toMatch(/bearer|authorization/i);
  const { headers, examples } = restdoc.resources[0].methods.GET;
  expect([headers.Cookie.required, examples[0].headers]).toEqual([true, { Cookie: 'session=CREDENTIALS' }]);
  const [{ Parameters, Samples }] = sos.Resources[0].HttpMethods;
  expect(Parameters[0]).toMatchObject({ Name: 'session', Location: 'Cookie', Usage: 'Required' });
  expect(Samples[1]).toMatchObject({ Source: 'Cookie', Name: 'session' });
  expect(blueprint).toContain('Cookie: session=CREDENTIALS');
  expect(spore.methods.home).toMatchObject({ authentication: true, required_params: [] });

  const entities = { '&#x27;': "'", '&quot;': '"', '&#x3D;': '=' };
  const line = /<pre><code>(.*?)<\/code>/s.exec(html)[1].replace(/&#?\w+;/g, (entity) => entities[entity]);
  const env = { PATH: process.env.PATH, COOKIE: 'abc' };
  const { stdout } = await promisify(execFile)('sh', ['-c', `${line} -sS -o /dev/null -w '%{http_code}'`], { env });
  expect(stdout).toBe('200');
});

test('where either of two headers will do, neither is required, and a sample has the first', async () => {
  const { Resources } = await descriptionOf(await serve({ challenge: BOTH }), 'sos');
  const [{ Parameters, Samples }] = Resources[0].HttpMethods;
  expect(Parameters.slice(0, 2).map(({ Name, Usage }) => [Name, Usage])).toEqual([
    ['Authorization', 'Conditional'],
    ['session', 'Conditional'],
  ]);
  expect(Samples.map(({ Value }) => Value)).toEqual(['/', 'Basic CREDENTIALS']);
});
