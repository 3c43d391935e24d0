// A program on the types that openapi-typescript makes of the shop. The test compiles it, and then runs it.
import createClient from 'openapi-fetch';
import type { components, paths } from './shop.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Schemas = components['schemas'];

const query = { _format: 'json' } as const;

function dataOf<T>({ data, error }: { data?: T; error?: unknown }): T {
  if (data === undefined) throw new Error(JSON.stringify(error));
  return data;
}

export async function round(baseUrl: string) {
  const shop = createClient<paths>({ baseUrl, headers: { authorization: `Basic ${btoa('sam:sam-secret')}` } });

  const first = await shop.GET('/orders', { params: { query: { ...query, _limit: 2 } } });
  const next = new URL(/<(.*?)>; rel="next"/.exec(first.response.headers.get('link') ?? '')?.[1] ?? '');
  const _cursor = next.searchParams.get('_cursor') ?? '';
  const second = await shop.GET('/orders', { params: { query: { ...query, _limit: 2, _cursor } } });
  const third = await shop.GET('/orders', { params: { query: { ...query, _limit: 2, _offset: 4 } } });
  const sorted = await shop.GET('/products', { params: { query: { ...query, _sort: ['-price', 'name'], _limit: 2 } } });
  const open = dataOf(await shop.GET('/orders', { params: { query: { ...query, status: ['open'] } } }));
  const found = dataOf(await shop.GET('/products', { params: { query: { ...query, q: 'assam' } } }));
  const all = dataOf(await shop.GET('/orders', { params: { query: { ...query, _all: true } } }));

  const toCustomer = { params: { path: { id: open[0].customer_id }, query } };
  const customer = dataOf(await shop.GET('/customers/{id}', toCustomer));
  const theirs = dataOf(await shop.GET('/customers/{id}/orders', toCustomer));

  const product = dataOf(await shop.POST('/products', { params: { query }, body: { name: 'Mate', price: '4.5' } }));
  const added = dataOf(
    await shop.POST('/orders', {
      params: { query, header: { 'Idempotency-Key': 'first order' } },
      body: { customer_id: 1, lines: [{ product_id: product.id, quantity: 3 }, { product_id: found[0].id }] },
    }),
  );
  const toOrder = { params: { path: { id: added.id }, query } };
  const lines = added.lines.map((line) => ({ ...line, quantity: 2 }));
  const edited = dataOf(await shop.PATCH('/orders/{id}', { ...toOrder, body: { lines } }));
  const related = dataOf(await shop.PATCH('/orders/{id}', { ...toOrder, body: { customer_id: 2 } }));
  const cleared = dataOf(await shop.PATCH('/customers/{id}', { ...toCustomer, body: { city: null } }));
  const refused = await shop.PATCH('/orders/{id}', { ...toOrder, body: { customer_id: 99 } });
  const receipt = dataOf(await shop.GET('/orders/{id}/receipt', { ...toOrder, parseAs: 'blob' }));
  const removed = await shop.DELETE('/orders/{id}', { params: { path: { id: added.id } } });
  const again = await shop.DELETE('/orders/{id}', { params: { path: { id: added.id } } });
  const shipped = dataOf(await shop.PUT('/orders/{id}/shipment', { params: { path: { id: open[0].id }, query } }));
  const _rows = [`${baseUrl}/orders/${open[1].id}`];
  const results = dataOf(await shop.POST('/_bulk/removeOrder', { params: { query }, body: { _rows } }));

  true satisfies Same<typeof added, typeof shipped>;
  true satisfies Same<typeof added.total, string>;
  true satisfies Same<(typeof added.lines)[number]['product_id'], number>;
  true satisfies Same<Schemas['Customer'], { id: number; name: string; city?: string | null }>;
  true satisfies Same<paths['/orders']['get']['responses'][200]['headers']['X-Total-Count'], number | undefined>;

  return {
    pages: [first, second, third].map((page) => dataOf(page).map(({ id }) => id)),
    total: first.response.headers.get('x-total-count'),
    sorted: dataOf(sorted).map(({ name, price }) => [name, price]),
    counts: [open.length, found.length, all.length],
    customer: [customer.name, [...new Set(theirs.map((order) => order.customer_id))]],
    added: [added.total, added.lines.map(({ quantity }) => quantity)],
    edited: [edited.total, edited.lines.every(({ id }, at) => id === added.lines[at].id)],
    related: [related.customer_id, related.customer_id_label],
    city: cleared.city,
    refused: [refused.error?.status, refused.error?.errors?.map(({ name, code }) => [name, code])],
    receipt: await receipt.text(),
    removed: [removed.response.status, again.error?.status],
    shipped: shipped.status,
    bulk: results.map(({ status }) => status),
  };
}

/** Never run. The compiler fails if it accepts any of these. */
export async function wrongUses(shop: ReturnType<typeof createClient<paths>>) {
  const params = { path: { id: 1 }, query };
  // @ts-expect-error Without _format the answer would be WeSTL.
  await shop.GET('/orders');
  // @ts-expect-error There is no such order.
  await shop.GET('/orders', { params: { query: { ...query, _sort: ['colour'] } } });
  // @ts-expect-error There is no such status.
  await shop.GET('/orders', { params: { query: { ...query, status: ['lost'] } } });
  // @ts-expect-error An id is a number.
  await shop.PATCH('/orders/{id}', { params, body: { customer_id: '2' } });
  // @ts-expect-error An order cannot be without a customer.
  await shop.PATCH('/orders/{id}', { params, body: { customer_id: null } });
  // @ts-expect-error A line needs a product.
  await shop.POST('/orders', { params, body: { customer_id: 1, lines: [{ quantity: 1 }] } });
  // @ts-expect-error An order needs lines.
  await shop.POST('/orders', { params, body: { customer_id: 1 } });
  // @ts-expect-error A decimal is a string.
  dataOf(await shop.GET('/orders/{id}', { params })).total.toFixed();
  // @ts-expect-error A city may be null.
  dataOf(await shop.GET('/customers/{id}', { params })).city.length;
}
