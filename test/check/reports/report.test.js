import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { DOMParser } from '@xmldom/xmldom';
import { describe, expect, it } from 'vitest';
import { check, formatReport } from 'westl/check';
import { junitReport } from '../../../check/reports/junit.js';
import { FAULTS } from '../faults.js';
import { behind, FORMAT_RULES, failuresOf, shop } from '../shop.js';

const skip = FORMAT_RULES;

async function inShell(line, env) {
  const { stdout } = await promisify(execFile)('sh', ['-c', line], { env: { PATH: process.env.PATH, ...env } });
  return stdout;
}

describe('the curl line', () => {
  it('repeats a failed read, once its secret is set', async () => {
    const { url } = await behind(shop().handler, (sent, next) =>
      sent.headers.authorization === 'Bearer open-sesame'
        ? FAULTS['etag-304']['If-None-Match ignored'](sent, next)
        : next(sent),
    );
    const [{ curl }] = failuresOf(await check(url, { skip, headers: { authorization: 'Bearer open-sesame' } }));
    expect(await inShell(curl, { SECRET_AUTHORIZATION: 'Bearer open-sesame' })).toMatch(/^HTTP\/1.1 200/);
    expect(await inShell(curl)).toMatch(/^HTTP\/1.1 304/);
  });

  it.each([
    ['stale-version-412', 'any earlier version accepted', 200, 412],
    ['method-override', 'not read from the body', 405, 200],
  ])('makes the row again to repeat %s', async (rule, fault, faulty, mended) => {
    for (const [isFaulty, status] of [
      [true, faulty],
      [false, mended],
    ]) {
      let isOn = true;
      const { url } = await behind(shop().handler, (sent, next) =>
        isOn ? FAULTS[rule][fault](sent, next) : next(sent),
      );
      const { curl } = failuresOf(await check(url, { skip, write: true })).find((failure) => failure.rule === rule);
      isOn = isFaulty;
      expect(await inShell(curl)).toMatch(new RegExp(`^HTTP/1.1 ${status}`));
    }
  });

  it.each(['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'])(
    'carries any text unharmed, as %s',
    async (type) => {
      const { handler, books } = shop({ count: 0 });
      const { url, seen } = await behind(handler);
      const title = `@it's "$(echo x)" \`y\` \\ !z; é`;
      const written = {
        method: 'POST',
        path: '/books?a[0]={b}',
        parameters: { title },
        headers: { 'content-type': type, 'x-note': "it's $HOME" },
        expect: { status: 418 },
      };
      const [{ curl }] = failuresOf(await check(url, { write: true, cases: [written] }));
      await inShell(curl);
      expect([...books.values()]).toMatchObject([{ title }]);
      expect(seen.at(-1)).toMatchObject({ url: '/books?a[0]={b}', headers: { 'x-note': "it's $HOME" } });
    },
  );
});

describe('secrets', () => {
  it('stay hidden when a plugin fails before the request has left', async () => {
    const middleware = () => Promise.reject(new Error('No key.'));
    const options = { headers: { authorization: 'Bearer hidden-token' }, plugins: [{ name: 'sign', middleware }] };
    const report = await check(shop().handler, options);
    expect(failuresOf(report)).toMatchObject([{ actual: 'no answer: No key.' }]);
    expect(JSON.stringify(report)).not.toContain('hidden');
  });

  it('are in no form of the report, even when the service repeats them', async () => {
    const { url } = await behind(shop().handler, ({ url, headers, body }) => ({
      status: 500,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({
        accessToken: 'hidden-issued',
        url,
        body,
        echo: [headers.cookie, headers['x-tenant'], headers['x-mac'], headers.authorization],
      }),
    }));
    const middleware = (request, next) => {
      const signed = new Request(`${request.url}${request.url.includes('?') ? '&' : '?'}s=hidden%2Fsigned`, request);
      signed.headers.set('x-mac', 'hidden-mac');
      return next(signed);
    };
    const options = {
      write: true,
      headers: { 'x-tenant': 'hidden-tenant', cookie: 'a=hidden-cookie' },
      plugins: [{ name: 'sign', middleware }],
    };
    const cases = [
      {
        path: '/books',
        parameters: { api_key: 'hidden key', author: 'Austen' },
        headers: { 'X-Auth-Token': 'hidden-header' },
      },
      { method: 'POST', path: '/sign-in', parameters: { user: { password: 'hidden "word"' } } },
    ];
    const entry = `${url.replace('//', '//me:hidden-basic@')}/?k=hidden-entry`;
    for (const report of [await check(entry, options), await check(entry, { ...options, cases })]) {
      const all = [formatReport(report), JSON.stringify(report), await junitReport(report)].join();
      expect(all).toContain('$SECRET_X_MAC');
      expect(all).not.toMatch(/hidden|bWU6aGlk/);
    }
    expect(failuresOf(await check(url, { cases }))[0].curl).toContain(`api_key='"$SECRET_API_KEY"'&author=Austen'`);
  });
});

describe('JUnit', () => {
  const parse = async (report) =>
    new DOMParser({ onError: (_, message) => expect.fail(message) }).parseFromString(
      await junitReport(report),
      'text/xml',
    );

  it('has a test for each result, whatever the service says', async () => {
    const { url } = await behind(shop().handler, (sent, next) =>
      sent.url === '/about'
        ? { status: 500, headers: { 'content-type': 'text/plain' }, body: '<b>&]]>\u0000\u001b[2J' }
        : next(sent),
    );
    const report = await check(url, { skip });
    const xml = await parse(report);
    expect(xml.getElementsByTagName('testcase')).toHaveLength(report.results.length);
    expect(xml.documentElement.getAttribute('failures')).toBe('1');
    expect(xml.getElementsByTagName('failure')[0].textContent).toContain('<b>&]]>\\u0000\\u001b[2J');
  });

  it('is red when nothing was checked', async () => {
    const xml = await parse(await check(shop().handler, { cases: [] }));
    expect(xml.getElementsByTagName('failure')[0].getAttribute('message')).toContain('Nothing was checked');
  });
});
