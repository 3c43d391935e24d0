import { beforeAll, describe, expect, test } from 'vitest';
import { describeDesign } from '../../descriptions/formats.js';
import { kindMismatches } from '../../transitions/values/kind-check.js';
import { descriptionOf, send, useServices } from './described.js';

const services = useServices();

/** The values at a dotted path, through any arrays. A missing one is undefined. */
const valuesAt = (document, path) =>
  path.split('.').reduce((nodes, key) => nodes.flatMap((node) => node[key]), [document]);

const text = expect.stringMatching(/\S/);
const REQUIRED = {
  Version: text,
  HostUri: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/api$/),
  'Links.Uri': text,
  'MediaTypeFormatters.SupportedMediaTypes': expect.stringMatching(/^\w+\/\S+$/),
  'HttpStatusCodes.StatusCode': expect.any(Number),
  Resources: expect.any(Object),
  'Resources.BaseUri': expect.stringMatching(/^\//),
  'Resources.HttpMethods': expect.any(Object),
  'Resources.HttpMethods.FullUri': expect.stringMatching(/^\//),
  'Resources.HttpMethods.Verb': expect.stringMatching(/^(?:GET|POST|PUT|PATCH|DELETE)$/),
  'Resources.HttpMethods.ReturnType': text,
  'Resources.HttpMethods.Links.Uri': text,
  'Resources.HttpMethods.HttpStatusCodes.StatusCode': expect.any(Number),
  'Resources.HttpMethods.Parameters.Name': text,
  'Resources.HttpMethods.Parameters.Type': text,
  'Resources.HttpMethods.Parameters.Usage': expect.stringMatching(/^(?:Optional|Required|Conditional|OutboundOnly)$/),
  'Resources.HttpMethods.Parameters.Location': expect.stringMatching(/^(?:Header|BaseUri|Querystring|Cookie|Body)$/),
};

describe('SOS', () => {
  let [awkward, demo] = [];
  beforeAll(async () => {
    [awkward, demo] = await Promise.all([services.awkward, services.demo].map((url) => descriptionOf(url, 'sos')));
  });
  const methodOf = (document, uri, verb) =>
    document.Resources.find(({ BaseUri }) => BaseUri === uri).HttpMethods.find(({ Verb }) => Verb === verb);

  test.each(Object.entries(REQUIRED))('%s is required', (path, expected) => {
    const values = [...valuesAt(awkward, path), ...(path === 'HostUri' ? [] : valuesAt(demo, path))];
    expect(values.length).toBeGreaterThan(0);
    for (const value of values) expect(value).toEqual(expected);
  });

  test("a method's FullUri starts with its resource's BaseUri, and has the query", () => {
    for (const { BaseUri, HttpMethods } of [...awkward.Resources, ...demo.Resources])
      for (const { FullUri } of HttpMethods) expect(FullUri.split('?')[0]).toBe(BaseUri);
    expect(methodOf(demo, '/tasks', 'GET').FullUri).toContain('status={status}');
  });

  test('return types, usages and accepted values follow from the table', () => {
    const types = [
      ['/tasks', 'GET'],
      ['/tasks', 'POST'],
      ['/tasks/{id}', 'DELETE'],
    ].map(([uri, verb]) => methodOf(demo, uri, verb).ReturnType);
    expect(types).toEqual(['task[]', 'task', 'void']);
    expect(methodOf(demo, '/tasks', 'GET').Parameters).toContainEqual(
      expect.objectContaining({ Name: 'status', AcceptedValues: ['open', 'completed', 'archived'] }),
    );
    const usages = Object.fromEntries(
      methodOf(awkward, '/things', 'POST').Parameters.map((one) => [one.Name, one.Usage]),
    );
    expect(usages).toMatchObject({
      code: 'Required',
      count: 'Optional',
      email: 'Conditional',
      Location: 'OutboundOnly',
    });
  });

  test('a design that states no version and has no server still has the required fields', async () => {
    const document = JSON.parse(
      await describeDesign({ transitions: [{ name: 'home', href: '/home' }] }, 'sos', { formats: [] }),
    );
    expect(document).toMatchObject({
      Version: '1',
      HostUri: 'http://localhost:3000',
      Resources: [{ BaseUri: '/home' }],
    });
  });
});

test('SOS lists a group and then its inputs', async () => {
  const { Resources } = await descriptionOf(services.orders, 'sos');
  const { Parameters } = Resources.find(({ BaseUri }) => BaseUri === '/orders').HttpMethods[0];
  expect(Parameters.map(({ Name, Type, Usage }) => `${Name} ${Type} ${Usage}`)).toEqual(
    expect.arrayContaining([
      'address object Optional',
      'address.city string Conditional',
      'address.box string Conditional',
      'parcels object[] Required',
      'parcels.0.label file Optional',
      'parcels.0.contents.0.partId string Required',
    ]),
  );
});

test.each(['demo', 'awkward', 'invoices', 'orders'])(
  "each sample answer of the %s fits its method's kind",
  async (name) => {
    const [{ Resources }, { wstl }] = await Promise.all(['sos', 'wstl'].map((as) => descriptionOf(services[name], as)));
    const { kinds } = wstl['x-westl'];
    const methods = Resources.flatMap(({ HttpMethods }) => HttpMethods);
    const typed = methods.filter(({ ReturnType }) => Object.hasOwn(kinds, ReturnType.replace('[]', '')));
    expect(typed).not.toEqual([]);
    for (const { ReturnType, Samples } of typed) {
      const { Value, Format } = Samples.find(({ Direction, Source }) => Direction === 'Response' && Source === 'Body');
      const answer = JSON.parse(Value);
      expect([Format, Array.isArray(answer)]).toEqual(['Json', ReturnType.endsWith('[]')]);
      expect(kindMismatches(kinds[ReturnType.replace('[]', '')], [answer].flat()[0], kinds), Value).toEqual([]);
    }
  },
);

test.each([
  ['awkward', '/things', {}],
  ['awkward', '/things', { code: 'abcd', count: 1, weight: 'x', day: '2030-01-01', email: 'x', owner: 'nobody' }],
  ['awkward', '/things', { code: 'ab', count: 10, weight: '1e999', day: 'x', email: 'a@example.com', phone: '1' }],
  ['awkward', '/things', { code: ['A', 'B'], count: 1.5, phone: '\0' }],
  ['orders', '/orders', { address: 1, total: '11.0001', colours: ['red'], parcels: [{}] }],
  ['orders', '/orders', { address: { city: 1 }, total: 'x', colours: ['pink'], parcels: 1 }],
  ['orders', '/orders', { address: { street: 'a', box: 'b' }, total: 1, parcels: [{ contents: [{ yen: 1.5 }] }, {}] }],
])('the codes that the %s service gives at %s for %j are listed', async (name, path, body) => {
  const { Resources } = await descriptionOf(services[name], 'sos');
  const method = Resources.find(({ BaseUri }) => BaseUri === path).HttpMethods.find(({ Verb }) => Verb === 'POST');
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const { errors } = await (await send(services[name] + path, init)).json();
  expect(errors).not.toEqual([]);
  for (const { name: input, code } of errors) {
    const Description = expect.stringContaining(input.replace(/\d+/g, '0'));
    expect(method.HttpStatusCodes).toContainEqual({ StatusCode: 422, ErrorCode: code, Description });
  }
  expect(method.HttpStatusCodes.map(({ ErrorCode }) => ErrorCode)).not.toContain('datetime');
});
