import { beforeAll, describe, expect, test } from 'vitest';
import { describeDesign } from '../../descriptions/formats.js';
import { descriptionOf, useServices } from './described.js';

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
