import { buffer } from 'node:stream/consumers';
import { READERS } from '../../client/readers/index.js';
import { listen } from '../support/listen.js';

/** Every format that the client reads. */
export const FORMATS = READERS.map(({ name }) => name);

/**
 * A loopback server that keeps each request. `answer` gives `{ status, type, headers, body }` for one, where a body
 * that is not text or bytes is sent as JSON. Giving nothing leaves the request unanswered.
 */
export async function stub(answer) {
  const requests = [];
  const url = await listen(async (incoming, response) => {
    const bytes = await buffer(incoming);
    const { method, url: path, headers, socket } = incoming;
    const request = { method, path, headers, bytes, text: bytes.toString() };
    requests.push(request);
    const given = await answer(request, { socket, count: requests.length });
    if (given === undefined) return;
    const { status = 200, type = 'application/json', body } = given;
    response.writeHead(status, { ...(body !== undefined && { 'content-type': type }), ...given.headers });
    response.end(typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body));
  });
  const lines = () => requests.map(({ method, path }) => `${method} ${path}`);
  return { url, requests, lines, last: () => requests.at(-1) };
}

/** A WeSTL page with these actions, as an answer. */
export function wstl(actions, more = {}, headers = {}) {
  return { type: 'application/prs.wstl+json', headers, body: { wstl: { actions, ...more } } };
}

/** A fetch that reaches one server, and fails the call for any other. */
export function onlyTo(url) {
  return (request) => {
    if (new URL(request.url).origin !== url) throw new Error(`The test may not contact ${request.url}.`);
    return fetch(request);
  };
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );

export async function formOf({ bytes, headers }) {
  return [...(await new Response(bytes, { headers: { 'content-type': headers['content-type'] } }).formData())];
}

export const namesOf = ({ actions }) => actions.map(({ name }) => name);
