import { validate } from '@readme/openapi-parser';
import { expect, test } from 'vitest';
import { describeDesign } from '../../descriptions/formats.js';
import { withFormats } from '../../representors/formats.js';

const design = {
  formats: ['yaml', 'json'],
  transitions: [
    { name: 'listNotes', href: '/notes', kind: 'note', returns: 'collection' },
    { name: 'addNote', href: '/notes', action: 'append', inputs: [{ name: 'title' }] },
    { name: 'report', href: '/report', kind: 'note', returns: 'collection', formats: ['csv', 'xml'] },
  ],
  kinds: { note: { fields: [{ name: 'title', type: 'text' }] } },
};
const described = (name) => describeDesign(design, name, { formats: withFormats() });
const typesOf = ({ responses }) => Object.keys(responses[200].content);

test('OpenAPI has the formats of the service, or of the transition', async () => {
  const document = JSON.parse(await described('openapi'));
  expect(await validate(structuredClone(document), { resolve: { external: false } })).toMatchObject({ valid: true });
  const { '/notes': notes, '/report': report } = document.paths;
  expect(typesOf(notes.get)).toEqual(['application/json', 'application/yaml', 'application/x-yaml', 'text/yaml']);
  expect(document.components.parameters.format.schema.enum).toEqual(['yaml', 'json']);
  expect(Object.keys(notes.post.requestBody.content).slice(-2)).toEqual(['application/yaml', 'text/plain']);
  expect(notes.post.requestBody.content['text/plain']).toEqual({ schema: { type: 'string' } });
  expect(typesOf(report.get)).toEqual(['text/csv', 'application/xml', 'text/xml']);
  expect(report.get.parameters[0]).toMatchObject({ name: '_format', schema: { enum: ['csv', 'xml'] } });
});

test('plain OpenAPI asks for JSON only where it is served and is not the default', async () => {
  const { paths } = JSON.parse(await described('openapi-plain'));
  expect(paths['/notes'].get.parameters[0]).toEqual({ $ref: '#/components/parameters/json' });
  expect([typesOf(paths['/report'].get), paths['/report'].get.parameters[0].required]).toEqual([
    ['text/csv'],
    undefined,
  ]);
});

test('the others promise no JSON where there is none', async () => {
  const { resources } = JSON.parse(await described('restdoc'));
  const { types } = resources.find(({ path }) => path === '/report').methods.GET.response;
  expect(types.map(({ type }) => type)).toEqual(['text/csv', 'application/xml', 'text/xml']);
  const { methods } = JSON.parse(await described('spore'));
  expect([methods.listNotes.headers.Accept, methods.report.headers?.Accept]).toEqual(['application/json', undefined]);
  const { MediaTypeFormatters } = JSON.parse(await described('sos'));
  expect(MediaTypeFormatters.map(({ Description }) => Description)).toEqual(['yaml', 'json', 'csv', 'xml']);
  const [, ofReport] = (await described('blueprint')).split('[/report]');
  expect(ofReport).toContain('+ Response 200 (text/csv)');
  for (const name of ['html', 'tree']) expect(await described(name), name).toContain('Formats: csv, xml.');
});
