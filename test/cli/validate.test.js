import { expect, test } from 'vitest';
import { westl } from '../support/command.js';
import { saved } from '../support/saved.js';

const validate = (input, ...flags) => westl(['validate', ...flags, '-'], { input });

test('the example and what the library writes are valid, even strictly', async () => {
  const files = [
    'examples/library.yaml',
    ...['1.0.0.yaml', '1.0.0.json', '1.1.0.yaml', '1.1.0.json'].map((end) => `test/fixtures/design-${end}`),
  ];
  const stdout = files.map((file) => `${file}: valid\n`).join('');
  expect(await westl(['validate', '--strict', ...files])).toEqual({ code: 0, stdout, stderr: '' });
});

test('every breach is listed in order, with its line and column', async () => {
  const { code, stdout } = await validate(`wstl:
  actions:
    - name: add
      method: POST
      rel: [Edit]
      inputs:
        - { name: title, requried: true, readOnly: "true" }
        - value: {id}
data: []`);
  expect(stdout.trim().split('\n')).toEqual([
    '<stdin>:4:7: warning: There is no key "method". Did you mean "action"?',
    '<stdin>:5:13: error: "Edit" is not a link relation. Use a lower-case token or a URI.',
    '<stdin>:7:26: warning: There is no key "requried". Did you mean "required"?',
    '<stdin>:7:42: error: "readOnly" must be true or false, so "true" reads as false.',
    '<stdin>:8:11: error: An entry of "inputs" needs a "name".',
    expect.stringMatching(/^<stdin>:8:11: error: "value" must be text.* needs quotes/),
    '<stdin>:9:1: warning: "data" is ignored here. It belongs inside "wstl".',
    '<stdin>: 4 errors, 3 warnings',
  ]);
  expect(code).toBe(1);
});

test('in JSON, what other readers would refuse is a warning, which fails only with --strict', async () => {
  const text = '{ "wstl": { "actions": [\n{ "name": "a", "href": "/{id}", "done": "", "paging": "both" },\n] } }';
  const [plain, strict] = await Promise.all([validate(text), validate(text, '--strict')]);
  expect(plain.stdout).toMatch(
    /2:16: warning: .* no braces.*\n.*2:33: warning: "done" .* 1 more.*\n.*2:63: warning: .*trailing/,
  );
  expect([plain.code, strict.code]).toEqual([0, 1]);
});

test('what stops a service is a warning at its place', async () => {
  const { stdout } = await validate(`wstl:
  actions:
    - name: a
    - name: a
    - name: b
      inputs: [{ name: c, type: select }]
  kinds:
    d: { title: e, fields: [] }`);
  expect(stdout).toMatch(
    /:4:7: warning: .* two transitions .*\n.*:6:16: warning: .* a select needs.*\n.*:8:5: warning: .* no field "e"/,
  );
});

const placesIn = ({ stdout }) => stdout.match(/(?<=^<stdin>:)\d+:\d+: \w+/gm);

test('a mistake inside a group, a param or a field is reported at its own place, flat or enclosed', async () => {
  const answer = await validate(`wstl:
  actions:
    - name: add
      action: append
      inputs:
        - { name: price }
        - name: lines
          multiple: true
          inputs:
            - { name: price, scale: 2 }
            - name: parts
              x-westl:
                inputs:
                  - { name: size, type: select }
                  - { name: cost, type: decimal, scale: 1, value: 1.25 }
                  - { name: cost }
    - name: read
      params:
        - { name: slug }
        - { name: id, type: integer, min: 5, max: 1 }
  x-westl:
    kinds:
      order:
        fields:
          - { name: lines, kind: lien }`);
  expect(placesIn(answer)).toEqual([
    ...['10:15: warning', '14:21: warning', '15:60: error', '16:21: warning'],
    ...['20:11: error', '25:13: warning'],
  ]);
  const shapes = await validate(
    'wstl:\n  actions:\n    - name: a\n      inputs:\n        - name: b\n          inputs: [{ name: c, maxItems: many, requried: true }]',
  );
  expect(placesIn(shapes)).toEqual(['6:31: error', '6:47: warning']);
});

test('a syntax error or a missing file does not stop the others', async () => {
  const broken = saved('broken.json', '{ "wstl": {\n  "title: "x" } }');
  const { code, stdout, stderr } = await westl(['validate', 'absent.json', broken, 'examples/library.yaml']);
  expect(stdout).toContain(`${broken}:2:12: error: `);
  expect(stdout).toContain('examples/library.yaml: valid');
  expect([code, stderr]).toEqual([2, 'westl: Cannot read absent.json: no such file or directory.\n']);
});

test("a file's control characters do not reach the terminal", async () => {
  const { stdout } = await validate(JSON.stringify({ wstl: { '\u001b[2J\nx: valid': 1 } }));
  expect(stdout).toContain('"\\u001b[2J\\nx: valid" is not a key');
});
