// westl beside the same answers made by hand.
import { deepStrictEqual } from 'node:assert';
import { comparePairs, fetchPage, startServer } from './load.js';
import { databases, NEW_ORDER, ORDER, PAGE, ROW } from './orders.js';
import { halContent, htmlContent, jsonApiContent, resourceContent, rowsAlone } from './same-work.js';

const [HAL, JSON_TYPE] = ['application/hal+json', 'application/json'];

const FROM_MEMORY = [
  ['hal-vs-express', HAL, 'westl.inExpress', 'express.hal', halContent],
  ['wstl-vs-bare', 'application/prs.wstl+json', 'westl.inExpress', 'express.bare', rowsAlone],
  ['html-vs-express', 'text/html', 'westl.inExpress', 'express.html', htmlContent],
  ['hal-vs-fastify', HAL, 'westl.onHttp', 'fastify.hal', halContent],
  ['jsonapi-vs-fortune', 'application/vnd.api+json', 'westl.onHttp', 'fortune.jsonapi', jsonApiContent],
  ['hal-vs-limit', HAL, 'westl.onHttp', 'limit.readyMade', String],
].map(([name, accept, ours, theirs, contentOf]) => ({ name, request: { accept }, servers: [ours, theirs], contentOf }));

const FROM_DATABASES = ['sqlite', 'postgres'].flatMap((engine) =>
  Object.entries({
    'page-json': { accept: JSON_TYPE, path: PAGE },
    'page-hal': { accept: HAL, path: PAGE },
    row: { accept: JSON_TYPE, path: ROW },
    order: { accept: JSON_TYPE, path: ORDER },
    'new-order': { accept: JSON_TYPE, path: '/orders', body: JSON.stringify(NEW_ORDER) },
  }).map(([work, request]) => ({
    name: `${engine}-${work}`,
    request,
    servers: ['resources.onHttp', 'by-hand.onFastify'],
    contentOf: resourceContent,
    engine,
  })),
);

/** No other server runs meanwhile: one that has stood idle collects its garbage, and takes time from those at work. */
async function measure({ name, request, servers, contentOf, engine }, timing) {
  const [targets, copies] = [[], databases()];
  try {
    for (const server of servers)
      targets.push({ ...request, ...(await startServer(server, ...(engine ? [await copies.create(engine)] : []))) });
    const pages = await Promise.all(targets.map(({ port, accept, path, body }) => fetchPage(port, accept, path, body)));
    console.error(`${name}: checking that both do the same work`);
    deepStrictEqual(...pages.map((page) => contentOf(page)));
    const [{ first, second, ratio }] = await comparePairs([targets], timing);
    return { name, westl: first, peer: second, ratio };
  } finally {
    for (const { stop } of targets) stop();
    await copies.close();
  }
}

/** Gives `{ name, westl, peer, ratio }` for each comparison, in requests a second. */
export async function compare({ only, ...timing }) {
  const results = [];
  for (const comparison of [...FROM_MEMORY, ...FROM_DATABASES].filter(({ name }) => name.includes(only)))
    results.push(await measure(comparison, timing));
  return results;
}
