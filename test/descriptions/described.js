import express from 'express';
import { afterAll, beforeAll, expect } from 'vitest';
import { startDemo } from '../support/demo.js';
import { invoiceService } from '../support/invoices.ts';
import { start } from '../support/listen.js';
import { awkwardService } from './awkward.js';
import { orderService } from './orders.js';

export const PASSWORD = "it's a secret";
export const SIGNED_IN = { authorization: `Basic ${btoa(`ann:${PASSWORD}`)}` };

/** `fetch` on a new connection. While a test compiles schemas, an idle one runs out at the server unnoticed. */
export function send(url, init = {}) {
  return fetch(url, { redirect: 'manual', ...init, headers: { ...init.headers, connection: 'close' } });
}

export async function descriptionOf(url, format) {
  const response = await send(`${url}/_description?_format=${format}`);
  expect(response.status).toBe(200);
  return /json/.test(response.headers.get('content-type')) ? response.json() : response.text();
}

/** Runs the demo, with a password, and the other services, below /api, while a file's tests run. */
export function useServices() {
  const { service, seen } = awkwardService();
  const orders = orderService();
  const services = { seen, ordered: orders.seen };
  let servers;
  beforeAll(async () => {
    const handlers = { awkward: service.handler(), invoices: invoiceService().handler, orders: orders.handler };
    servers = [await startDemo({ env: { DEMO_PASSWORD: PASSWORD } })];
    services.demo = servers[0].url;
    for (const [name, handler] of Object.entries(handlers)) {
      servers.push(await start(express().use('/api', handler)));
      services[name] = `${servers.at(-1).url}/api`;
    }
  });
  afterAll(() => Promise.all(servers.map(({ close }) => close())));
  return services;
}
