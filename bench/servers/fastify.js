// Fastify with HAL built by hand, and an ETag.
import Fastify from 'fastify';
import { isOpen, rows } from '../work.js';
import { sendTagged } from './peer-tuning.js';

export async function hal() {
  const app = Fastify();
  app.get('/tasks', (request, reply) => {
    const base = `${request.protocol}://${request.host}`;
    const [home, listTasks, listUsers, addTask, completeTask, removeTask] = [
      'home',
      'listTasks',
      'listUsers',
      'addTask',
      'completeTask',
      'removeTask',
    ].map((name) => `${base}/_description#${name}`);
    const item = rows.map((row) => {
      const href = `${base}/tasks/${encodeURIComponent(row.id)}`;
      const _links = { self: { href, name: 'readTask', title: 'Open' } };
      if (isOpen(row)) _links[completeTask] = { href: `${href}/complete`, name: 'completeTask', title: 'Complete' };
      _links[removeTask] = { href, name: 'removeTask', title: 'Delete' };
      return { ...row, _links };
    });
    const _links = {
      self: { href: base + request.url, title: 'Tasks' },
      [home]: { href: `${base}/`, name: 'home', title: 'Home' },
      [listTasks]: { href: `${base}/tasks`, name: 'listTasks', title: 'Tasks' },
      [listUsers]: { href: `${base}/users`, name: 'listUsers', title: 'Users' },
      [addTask]: { href: `${base}/tasks`, name: 'addTask', title: 'Add' },
    };
    sendTagged(request, reply, 'application/hal+json', { _links, _embedded: { item } });
  });
  await app.ready();
  return app.server;
}
