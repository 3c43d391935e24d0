// The orders on Fastify, with the same drivers as westl/sql, prepared statements, joins for the labels, and an ETag.
import Fastify from 'fastify';
import Sqlite from 'libsql';
import pg from 'pg';
import { LABELLED } from '../orders.js';
import { sendTagged } from './peer-tuning.js';

const HAL = 'application/hal+json';
const SALES = `select o.id, o.status, o.amount,
  ${LABELLED.map((name) => `o.${name}_id, ${name}.name as ${name}_id_label`).join()}
  from orders o ${LABELLED.map((name) => `join ${name} on ${name}.id = o.${name}_id`).join(' ')}`;

const STATEMENTS = {
  page: `${SALES} where o.status = $1 order by o.amount desc, o.id desc limit 26`,
  total: 'select cast(count(*) as integer) as total from orders where status = $1',
  sale: `${SALES} where o.id = $1`,
  lines: `select line.id, product_id, product.name as product_id_label, quantity
    from line join product on product.id = product_id where order_id = $1 order by line.id`,
  addOrder:
    'insert into orders (status, amount, customer_id, clerk_id, carrier_id) values ($1, $2, $3, $4, $5) returning id',
  addLine: 'insert into line (order_id, product_id, quantity) values ($1, $2, $3) returning id',
};

/** Each gives `run(name, ...values)` and `transaction(work)`, whose work gets a `run` of its own. */
function sqlite(path) {
  const file = new Sqlite(path);
  file.exec('pragma synchronous = extra; pragma foreign_keys = on');
  const prepared = Object.entries(STATEMENTS).map(([name, text]) => [name, file.prepare(text.replace(/\$\d/g, '?'))]);
  const statements = Object.fromEntries(prepared);
  const run = (name, ...values) => statements[name].all(values);
  return {
    run,
    async transaction(work) {
      file.exec('begin immediate');
      try {
        const result = await work(run);
        file.exec('commit');
        return result;
      } finally {
        if (file.inTransaction) file.exec('rollback');
      }
    },
  };
}

function postgres(connectionString) {
  // The database may stop before this process does.
  const pool = new pg.Pool({ connectionString }).on('error', () => {});
  const runOn =
    (client) =>
    async (name, ...values) =>
      (await client.query({ name, text: STATEMENTS[name], values })).rows;
  return {
    run: runOn(pool),
    async transaction(work) {
      const client = await pool.connect();
      try {
        await client.query('begin');
        const result = await work(runOn(client));
        await client.query('commit');
        return result;
      } catch (error) {
        await client.query('rollback');
        throw error;
      } finally {
        client.release();
      }
    },
  };
}

function halPage(base, self, next, total, rows) {
  const rel = (name) => `${base}/_description#${name}`;
  const capital = (name) => name[0].toUpperCase() + name.slice(1);
  const [edit, remove] = [rel('editSale'), rel('removeSale')];
  const reads = LABELLED.map((name) => [name, `${name}_id`, `${name}_id_label`, rel(`read${capital(name)}`)]);
  const item = rows.map((row) => {
    const href = `${base}/sales/${row.id}`;
    const _links = {
      self: { href, name: 'readSale', title: 'Sale' },
      [edit]: { href, name: 'editSale', title: 'Edit' },
      [remove]: { href, name: 'removeSale', title: 'Remove' },
    };
    for (const [name, field, label, relation] of reads)
      _links[relation] = { href: `${base}/${name}s/${row[field]}`, name: field, title: row[label] };
    return { ...row, _links };
  });
  const _links = {
    self: { href: self, title: 'Sales' },
    next: { href: next },
    [rel('home')]: { href: `${base}/`, name: 'home', title: 'Home' },
    [rel('addSale')]: { href: `${base}/sales`, name: 'addSale', title: 'Add sale' },
  };
  for (const name of ['sale', 'order', ...LABELLED, 'product']) {
    const [title, templated] = [`${capital(name)}s`, name === 'sale' || name === 'order' || undefined];
    const href = `${base}/${name}s${templated ? '{?status}' : ''}`;
    _links[rel(`list${title}`)] = { href, templated, name: `list${title}`, title };
  }
  return { total, _links, _embedded: { item } };
}

const integer = { type: 'integer' };
const objectOf = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });
const NEW_ORDER = objectOf({
  status: { type: 'string' },
  amount: integer,
  ...Object.fromEntries(LABELLED.map((name) => [`${name}_id`, integer])),
  lines: { type: 'array', items: objectOf({ product_id: integer, quantity: integer }) },
});

export async function onFastify(source) {
  const { run, transaction } = source.startsWith('postgres:') ? postgres(source) : sqlite(source);
  const orderAt = async (id) => {
    const [[order], lines] = await Promise.all([run('sale', id), run('lines', id)]);
    return order && { ...order, lines };
  };
  const one = (request, reply, row) =>
    row ? sendTagged(request, reply, 'application/json', row) : reply.code(404).send();
  const app = Fastify();

  app.get('/sales', async (request, reply) => {
    const { status } = request.query;
    const [found, [{ total }]] = await Promise.all([run('page', status), run('total', status)]);
    const [base, rows] = [`${request.protocol}://${request.host}`, found.slice(0, 25)];
    const cursor = Buffer.from(JSON.stringify([rows.at(-1).amount, rows.at(-1).id])).toString('base64url');
    const next = `${base}${request.url}&_cursor=${cursor}`;
    reply.header('link', `<${next}>; rel="next"`);
    if (request.headers.accept === HAL)
      return sendTagged(request, reply, HAL, halPage(base, base + request.url, next, total, rows));
    return sendTagged(request, reply.header('x-total-count', total), 'application/json', rows);
  });
  app.get('/sales/:id', async (request, reply) =>
    one(request, reply, (await run('sale', Number(request.params.id)))[0]),
  );
  app.get('/orders/:id', async (request, reply) => one(request, reply, await orderAt(Number(request.params.id))));
  app.post('/orders', { schema: { body: NEW_ORDER } }, async (request, reply) => {
    const { status, amount, customer_id, clerk_id, carrier_id, lines } = request.body;
    const id = await transaction(async (within) => {
      const [order] = await within('addOrder', status, amount, customer_id, clerk_id, carrier_id);
      for (const line of lines) await within('addLine', order.id, line.product_id, line.quantity);
      return order.id;
    });
    return one(request, reply.code(201).header('location', `/orders/${id}`), await orderAt(id));
  });
  await app.ready();
  return app.server;
}
