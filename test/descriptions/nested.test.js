// Answers with arrays in objects and arrays in arrays: described everywhere, and checked.
import { describe, expect, test } from 'vitest';
import { createService } from 'westl';
import { check } from 'westl/check';
import { parse as parseYaml } from 'yaml';
import { listen } from '../support/listen.js';
import { descriptionOf, send } from './described.js';
import { judgeOf, MEDIA_TYPES } from './openapi-judge.js';

const kinds = {
  hall: {
    fields: [
      { name: 'plan.heights', type: 'decimal', scale: 1, multiple: true, dimensions: 3, required: true },
      { name: 'seats', kind: 'seat', multiple: true, dimensions: 2, required: true },
    ],
  },
  seat: {
    fields: [
      { name: 'number', type: 'integer', required: true, link: 'readSeat' },
      { name: 'bookings', kind: 'booking', multiple: true },
    ],
  },
  booking: { fields: [{ name: 'day', type: 'date', required: true }] },
};
const transitions = [
  { name: 'readHall', href: '/', kind: 'hall', returns: 'resource' },
  { name: 'readSeat', href: '/seats/{number}' },
];
const seat = { number: 7, bookings: [{ day: '2030-01-31' }] };
const hall = { plan: { heights: [[[1, '2.5'], []]] }, seats: [[], [{ ...seat, secret: 'kept back' }]] };

function serve(data = hall, options = {}) {
  const service = createService({ transitions, kinds, ...options });
  return listen(
    service
      .on('readHall', () => ({ data }))
      .on('readSeat', () => ({}))
      .handler(),
  );
}

test('rows in arrays of arrays are trimmed to their kind, typed and linked', async () => {
  const url = await serve({ ...hall, seats: hall.seats.map((row) => new Set(row)) }, { checkResponses: true });
  const answer = await (await send(`${url}/?_format=json`)).json();
  expect(answer).toEqual({ plan: { heights: [[['1.0', '2.5'], []]] }, seats: [[], [seat]] });
  for (const format of ['html', 'hal', 'siren'])
    expect(await (await send(`${url}/?_format=${format}`)).text()).toContain('/seats/7');
});

test('answers meet the OpenAPI in every media type, and one that is a level short does not', async () => {
  const judge = await judgeOf(await serve());
  for (const accept of MEDIA_TYPES) {
    const { schema, body } = await judge.ask('readHall', 200, 'GET', '/', { accept });
    const flat = JSON.parse(JSON.stringify(body).replace('[[["1.0","2.5"],[]]]', '[["1.0"]]'));
    expect(judge.faultsOf(schema, flat), accept).not.toEqual([]);
  }
});

test('every description has them', async () => {
  const url = await serve();
  const as = (format) => descriptionOf(url, format);
  expect((await as('wstl')).wstl['x-westl'].kinds).toEqual(kinds);
  const seats = { type: 'array', items: { type: 'array', items: { $ref: expect.stringMatching(/\/Seat$/) } } };
  expect((await as('openapi-plain')).components.schemas.Hall.properties.seats).toEqual(seats);
  expect(Object.values((await as('restdoc')).schemas)[0].schema.properties.seats).toEqual(seats);
  expect(await as('html')).toContain('decimal[][][], required');
  expect((await as('alps')).alps.descriptor[0].descriptor[1]).toMatchObject({
    doc: { value: 'Type: seat[][].' },
    descriptor: [{ href: '#seat' }],
  });
  expect(await as('blueprint')).toMatch(/`seats` \(array, fixed-type, required\).*\n +\+ \(array\[Seat\]\)/);

  const [{ Parameters, Samples }] = (await as('sos')).Resources[0].HttpMethods;
  expect(Parameters.filter(({ Location }) => Location === 'Body').map(({ Name, Type }) => `${Name} ${Type}`)).toEqual([
    'plan.heights string[][][]',
    'seats seat[][]',
    'seats.0.0.number integer',
    'seats.0.0.bookings booking[]',
    'seats.0.0.bookings.0.day string',
  ]);
  expect(JSON.parse(Samples.at(-1).Value)).toEqual({
    plan: { heights: [[['1.0']]] },
    seats: [[{ ...seat, number: 1 }]],
  });
  for (const words of [(await as('spore')).methods.readHall.documentation, parseYaml(await as('tree'))['/'].GET.desc])
    expect(words).toMatch(/^seats \(seat\[\]\[\], required\).*^seats.0.0.bookings.0.day \(date, required\)/ms);
});

describe.each([
  [{ seats: [seat] }, '"seats.0" should be an array of seat'],
  [{ seats: [[[seat]]] }, '"seats.0" should be an array of seat'],
  [{ seats: [null] }, '"seats.0" should be an array of seat, but is null'],
  [{ seats: [[seat, { ...seat, bookings: [{}] }]] }, '"seats.0.1.bookings.0.day" is required'],
  [{ plan: { heights: [[[1], ['tall']]] } }, '"plan.heights.0.1" should be an array of decimal'],
  [{ plan: { heights: 1 } }, '"plan.heights" should be an array of arrays of arrays of decimal'],
])('%j', (wrong, fault) => {
  test('is named by checkResponses', async () => {
    const errors = [];
    const url = await serve({ ...hall, ...wrong }, { checkResponses: true, onError: (error) => errors.push(error) });
    expect([(await send(url)).status, errors[0].message]).toEqual([500, expect.stringContaining(fault)]);
  });

  test('is named by westl check', async () => {
    const report = await check(await serve({ ...hall, ...wrong }), { maxRequests: 30 });
    expect(JSON.stringify(report)).toContain(JSON.stringify(fault).slice(1, -1));
  });
});

test.each([
  { dimensions: 2 },
  { dimensions: 0 },
  { multiple: true, dimensions: 1.5 },
  { multiple: true, dimensions: 33 },
])('a field with %j is a mistake', (field) => {
  const design = { transitions: [], kinds: { row: { fields: [{ name: 'a', ...field }] } } };
  expect(() => createService(design).handler()).toThrow('"a": dimensions is a whole number from 1 to 32');
});
