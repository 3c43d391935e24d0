import type { Generated, Transaction } from 'kysely';
import { expectTypeOf } from 'vitest';
import { createService, defineResource, memoryStore, type TransitionsOf } from 'westl';
import { createClient } from 'westl/client';
import { openDatabase } from 'westl/sql';

interface User {
  id: string;
  librarian: boolean;
  memberId: number;
}
interface Tables {
  book: { book_id: Generated<number>; title: string; price: string; added: Date | null };
  loan: { loan_id: Generated<number>; member_id: number; fee: string };
  loan_copy: { loan_id: number; book_id: number; days: number };
}
declare function identify(): User | undefined;

const db = await openDatabase<Tables>(process.env.DATABASE_URL);
const librarian = ({ user }: { user: User }) => user.librarian;

const books = defineResource({
  name: 'book',
  store: db.table('book'),
  title: 'title',
  fields: ['title', { name: 'price', currency: 'EUR' }],
  search: ['title'],
  order: ['-added'],
  allow: { add: librarian },
  when: {
    edit({ user, item }) {
      expectTypeOf(user).toEqualTypeOf<User>();
      expectTypeOf(item.book_id).toEqualTypeOf<number>();
      expectTypeOf(item.added).toEqualTypeOf<string | null>();
      return true;
    },
  },
});

const loans = defineResource({
  name: 'loan',
  store: db.table('loan'),
  fields: 'all',
  // The one annotation comes after this.
  scope({ user }) {
    expectTypeOf(user).toEqualTypeOf<User>();
    return user.librarian ? {} : { member_id: user.memberId };
  },
  allow: { remove: librarian },
  children: { copies: { store: db.table('loan_copy'), fields: ['book_id', { name: 'days', min: 1 }] } },
  beforeSave({ row, old, user, transaction, invalid }) {
    expectTypeOf(row.fee).toEqualTypeOf<string>();
    expectTypeOf(row.copies[0]).toEqualTypeOf<Tables['loan_copy'] | undefined>();
    expectTypeOf(old?.member_id).toEqualTypeOf<number | undefined>();
    expectTypeOf(user).toEqualTypeOf<User>();
    expectTypeOf(transaction).toEqualTypeOf<Transaction<Tables>>();
    return row.copies.length > 5 ? invalid('copies', 'Too many.') : { fee: '1.00' };
  },
  afterSave: ({ row }) => expectTypeOf(row.loan_id).toEqualTypeOf<number>(),
  beforeRemove: ({ row }) => expectTypeOf(row.member_id).toEqualTypeOf<number>(),
});

const service = createService({
  identify,
  authentication: true,
  resources: [books, loans],
  transitions: [
    { name: 'renew', href: '/loans/{id}/renewal', kind: 'loan', target: 'item', action: 'update' },
    { name: 'report', href: '/report' },
  ],
});

// `item` is the row of the resource whose kind a transition has, or of the one whose `load` it is given.
service.on('renew', ({ item, user, updated }) => {
  expectTypeOf(item.fee).toEqualTypeOf<string>();
  expectTypeOf(item.copies[0]?.days).toEqualTypeOf<number | undefined>();
  expectTypeOf(user).toEqualTypeOf<User>();
  // @ts-expect-error: that is a book's.
  item.title;
  return updated('readLoan', { id: item.id });
});
service.on('renew', { allow: librarian, when: ({ item }) => item.fee === '0.00' }, ({ item, updated }) => {
  expectTypeOf(item.member_id).toEqualTypeOf<number>();
  return updated('listLoans');
});
service.on('renew', { load: books.load }, ({ item, updated }) => {
  expectTypeOf(item.title).toEqualTypeOf<string>();
  // @ts-expect-error: that is a loan's.
  item.fee;
  return updated('readBook', { id: item.id });
});
service.on('editBook', ({ item, input, updated }) => {
  expectTypeOf(item.price).toEqualTypeOf<string>();
  expectTypeOf(input.title).toEqualTypeOf<string | undefined>();
  return updated('readBook', { id: item.id });
});
service.on('addBook', ({ item, created }) => {
  expectTypeOf(item).toEqualTypeOf<undefined>();
  // @ts-expect-error: no such transition.
  created('readBooks');
  return created('listBooks');
});
service.on('report', ({ item }) => {
  expectTypeOf(item).toEqualTypeOf<undefined>();
  return { actions: ['listBooks', 'addLoan', 'removeLoan', 'renew'] };
});
// @ts-expect-error: a list has the plural.
service.on('listBook', () => ({}));
// @ts-expect-error: no such transition.
service.on('report', () => ({ actions: ['deleteLoan'] }));

// The names follow from `name`, `plural` and `only`.
const store = memoryStore([{ id: 1, label: 'One' }]);
const named = createService({
  resources: [
    defineResource({ name: 'category', store, fields: ['label'], only: ['list'] }),
    defineResource({ name: 'day', store, fields: ['label'], only: ['list'] }),
    defineResource({ name: 'tax_box', store, fields: ['label'], only: ['list', 'edit'] }),
    defineResource({ name: 'person', plural: 'people', store, fields: ['label'], only: ['list', 'read'] }),
  ],
});
named.on('listCategories', () => ({ actions: ['listDays', 'listTaxBoxes', 'editTaxBox', 'listPeople'] }));
named.on('readPerson', ({ item }) => {
  expectTypeOf(item.label).toEqualTypeOf<string>();
  return { data: item };
});
// @ts-expect-error: `plural` replaces that.
named.on('listPersons', () => ({}));
// @ts-expect-error: `only` leaves it out.
named.on('readCategory', () => ({}));

// What must not compile.
const book = { name: 'book', store: db.table('book'), fields: 'all' } as const;
const copies = db.table('loan_copy');
defineResource(book);
// @ts-expect-error: no such table.
db.table('books');
// @ts-expect-error: `fields` is required.
defineResource({ name: 'book', store: db.table('book') });
// @ts-expect-error: no such column.
defineResource({ ...book, fields: ['titel'] });
// @ts-expect-error: no such column.
defineResource({ ...book, fields: [{ name: 'titel' }] });
// @ts-expect-error: no such property of a field.
defineResource({ ...book, fields: [{ name: 'title', requird: true }] });
// @ts-expect-error: no such column.
defineResource({ ...book, title: 'titel' });
// @ts-expect-error: no such column.
defineResource({ ...book, search: ['titel'] });
// @ts-expect-error: no such column.
defineResource({ ...book, filter: ['titel'] });
defineResource({ ...book, filter: ['title', 'tags'], many: { tags: copies } });
// @ts-expect-error: no such list.
defineResource({ ...book, filter: ['tag'], many: { tags: copies } });
// @ts-expect-error: no such column.
defineResource({ ...book, sort: ['titel'] });
// @ts-expect-error: no such column.
defineResource({ ...book, order: ['-titel'] });
// @ts-expect-error: that is the parent's column.
defineResource({ ...book, children: { copies: { store: copies, fields: ['title'] } } });
// @ts-expect-error: no such operation.
defineResource({ ...book, only: ['delete'] });
// @ts-expect-error: no such operation.
defineResource({ ...book, allow: { delete: librarian } });
// @ts-expect-error: no such option.
defineResource({ ...book, scopes: () => ({}) });
// @ts-expect-error: a guard is synchronous.
defineResource({ ...book, allow: { edit: async () => true } });
// @ts-expect-error: a new row is no item yet.
defineResource({ ...book, allow: { add: ({ item }) => item.title === '' } });
// @ts-expect-error: no such column.
defineResource({ ...book, scope: () => ({ owner: 1 }) });
// @ts-expect-error: a scope is synchronous.
defineResource({ ...book, scope: async () => ({ title: '' }) });
// @ts-expect-error: nothing says what a user is.
defineResource({ ...book, scope: ({ user }) => ({ title: user.id }) });
// @ts-expect-error: a price is digits.
defineResource({ ...book, beforeSave: () => ({ price: 1 }) });
// @ts-expect-error: no such column.
defineResource({ ...book, beforeSave: () => ({ prise: '1' }) });
// @ts-expect-error: no such column.
defineResource({ ...book, afterSave: ({ row }) => row.prise });
// @ts-expect-error: `identify` gives users who are not what the resource's guards take.
createService({ identify: () => ({ name: 'Ann' }), resources: [loans] });
createService({ identify: async (request) => (request.url ? identify() : null), resources: [books, loans] });
createService({ identify, resources: [defineResource({ ...book, allow: { add: librarian } }), loans] });

// Without the tables' types, any name compiles and a value is unknown.
const loose = await openDatabase(process.env.DATABASE_URL);
declare function feeOf(copies: readonly Record<string, unknown>[]): string;
declare function slipOf(loan: object): Uint8Array;
const looseBooks = defineResource({
  name: 'book',
  store: loose.table('book'),
  title: 'title',
  fields: ['book_id', 'title', { name: 'price', currency: 'EUR' }],
  search: ['title'],
  filter: ['price'],
  allow: { add: librarian, edit: librarian, remove: librarian },
});
const looseLoans = defineResource({
  name: 'loan',
  store: loose.table('loan'),
  fields: ['loan_id', 'member_id', { name: 'fee', readOnly: true }],
  children: { copies: { store: loose.table('loan_copy'), fields: ['book_id', 'days'] } },
  allow: { add: librarian, edit: librarian, remove: librarian },
  scope: ({ user }) => (user.librarian ? {} : { member_id: user.memberId }),
  beforeSave: ({ row }) => ({ fee: feeOf(row.copies) }),
});
createService({
  identify,
  authentication: true,
  keys: loose.keys,
  changes: loose.changes,
  resources: [looseBooks, looseLoans],
  transitions: [{ name: 'printSlip', href: '/loans/{id}/slip', kind: 'loan', target: 'item', returns: 'file' }],
}).on('printSlip', { load: looseLoans.load }, ({ item, file }) => {
  expectTypeOf(item.fee).toEqualTypeOf<unknown>();
  return file(slipOf(item), { type: 'application/pdf' });
});

const lent = defineResource({
  name: 'copy',
  path: '/loans/{loan_id}/copies',
  store: db.table('loan_copy'),
  fields: 'all',
  transitions: { add: { name: 'lend', inputs: ['book_id'] }, list: { paging: 'offset' } },
});
const lending = createService({ resources: [loans, lent], identify }).on('lend', ({ params, created }) => {
  expectTypeOf(params.loan_id).toEqualTypeOf<string>();
  return created('readCopy', { id: 1 });
});
lending.on('editCopy', { load: lent.load }, async ({ item, updated }) => {
  // @ts-expect-error: days is a number.
  await lent.update(item, { days: 'many' });
  return updated('readCopy', await lent.update(item, { days: 7 }));
});
// @ts-expect-error: it is called lend.
lending.on('addCopy', ({ created }) => created('listCopies'));
// @ts-expect-error: only a form has inputs.
defineResource({ name: 'book', store: db.table('book'), fields: 'all', transitions: { list: { inputs: ['title'] } } });
defineResource({
  name: 'book',
  store: db.table('book'),
  fields: 'all',
  // @ts-expect-error: it is called done.
  transitions: { add: { prompt: 'A', dome: 'B' } },
});
// @ts-expect-error: there is no such column.
defineResource({ name: 'book', store: db.table('book'), fields: 'all', versionColumn: 'edits' });

// A client knows the service's own transitions and those of its resources.
const home = await createClient<TransitionsOf<typeof service>>().enter('/');
const list = await home.do('listLoans', { member_id: 3, _sort: '-fee', _limit: 5 });
const added = await list.do('addLoan', { member_id: 3, copies: [{ book_id: 1, days: 7 }] });
await (await added.do('editLoan', { fee: '2.00' })).do('renew');
await list.bulk('removeLoan', list.items);
// @ts-expect-error: no such transition.
await list.do('addLaon');
// @ts-expect-error: no such column.
await list.do('addLoan', { memberId: 3 });

const shelves = defineResource({
  name: 'box',
  store: db.table('loan'),
  fields: 'all',
  many: { books: db.table('loan_copy') },
});
const shelving = createService({ resources: [shelves] });
await (await createClient<TransitionsOf<typeof shelving>>().enter('/')).do('addBox', { books: [1, 2] });
