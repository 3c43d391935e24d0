// A small shop in SQL that both databases take, and its resources.
import supertest from 'supertest';
import { createService, defineResource } from 'westl';
import { listen } from '../support/listen.js';

const rows = (count, row) => Array.from({ length: count }, (_, at) => `(${row(at + 1)})`).join(', ');

export function shopScript(kind) {
  const key = kind === 'postgres' ? 'serial primary key' : 'integer primary key';
  return `
    create table artist (artist_id ${key}, name varchar(40) not null unique, fee integer);
    create table track (
      track_id ${key}, name varchar(40) not null, artist_id integer references artist, composer text,
      price numeric(6, 2) not null default 1 check (price >= 0), secret text
    );
    create table playlist (id ${key}, name text not null);
    create table playlist_track (
      playlist_id integer not null references playlist, track_id integer not null references track,
      primary key (playlist_id, track_id)
    );
    create table invoice (id ${key}, customer integer not null, total numeric(8, 2) not null, state text not null default 'open');
    create table line (
      line_id ${key}, invoice_id integer not null references invoice, track_id integer not null references track,
      quantity integer not null check (quantity <> 13), note text
    );
    create table review (id ${key}, track_id integer references track on delete cascade);
    insert into artist (name) values ('Édith'), ('Bach'), ('Nobody');
    insert into track (name, artist_id, composer, price, secret)
      values ${rows(80, (n) => `'Song ${n}', ${1 + (n % 2)}, ${n % 3 ? `'C${n % 4}'` : 'null'}, ${n / 4}, 'hush'`)};
    update track set name = 'École 100%' where track_id = 80;
    insert into playlist (name) values ('Short'), ('Long'), ('Empty');
    insert into playlist_track values (1, 1), (1, 2), ${rows(70, (n) => `2, ${n}`)};
    insert into invoice (customer, total) values (7, 3), (8, 1);
    insert into line (invoice_id, track_id, quantity, note) values (1, 1, 1, 'first'), (1, 2, 2, 'second'), (2, 3, 1, 'other');
  `;
}

export function shopResources(db, changes = {}) {
  const options = [
    { name: 'artist', fields: ['name'], search: ['name'] },
    {
      name: 'track',
      fields: ['name', 'artist_id', 'composer', 'price'],
      search: ['name', 'composer'],
      filter: ['artist_id', 'price'],
    },
    { name: 'playlist', fields: 'all', many: { tracks: db.table('playlist_track') } },
    {
      name: 'invoice',
      fields: ['customer', { name: 'total', readOnly: true }, 'state'],
      children: { lines: { store: db.table('line'), fields: ['track_id', 'quantity'] } },
      beforeSave: ({ row }) => ({ total: row.lines.reduce((sum, { quantity }) => sum + quantity, 0) }),
    },
  ];
  return options.map((each) => defineResource({ store: db.table(each.name), ...each, ...changes[each.name] }));
}

/** Serves a service, and gives an agent that asks for JSON. `x-user` holds the user, as JSON. */
export async function agentOf(service) {
  return supertest.agent(await listen(service.handler())).accept('application/json');
}

export function identify({ headers }) {
  return headers['x-user'] && JSON.parse(headers['x-user']);
}

export async function openShop(databases, changes, options) {
  const db = await databases.open(shopScript(databases.kind));
  const resources = shopResources(db, changes);
  const service = createService({ resources, checkResponses: true, ...options });
  const stored = (table) =>
    db.table(table).select({ where: [], order: db.table(table).key.map((field) => ({ field })) });
  return { db, resources, service, stored, start: () => agentOf(service) };
}
