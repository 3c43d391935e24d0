// Express with the links built by hand. It makes an ETag by itself.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import express from 'express';
import halson from 'halson';
import Handlebars from 'handlebars';
import { parse } from 'uri-template';
import { isOpen, rows } from '../work.js';
import { keepAsTables } from './peer-tuning.js';

function serve(route) {
  const tuned = (request, response) => {
    keepAsTables(request, response);
    route(request, response);
  };
  return createServer(express().get('/tasks', tuned));
}

export const bare = () => serve((_, response) => response.json(rows));

export function hal() {
  const task = parse('/tasks/{id}');
  const complete = parse('/tasks/{id}/complete');
  return serve((request, response) => {
    const base = `${request.protocol}://${request.host}`;
    const rel = (name) => `${base}/_description#${name}`;
    const items = rows.map((row) => {
      const href = base + task.expand(row);
      const item = halson(row).addLink('self', { href, name: 'readTask', title: 'Open' });
      if (isOpen(row))
        item.addLink(rel('completeTask'), {
          href: base + complete.expand(row),
          name: 'completeTask',
          title: 'Complete',
        });
      return item.addLink(rel('removeTask'), { href, name: 'removeTask', title: 'Delete' });
    });
    const page = halson({})
      .addLink('self', { href: base + request.originalUrl, title: 'Tasks' })
      .addLink(rel('home'), { href: `${base}/`, name: 'home', title: 'Home' })
      .addLink(rel('listTasks'), { href: `${base}/tasks`, name: 'listTasks', title: 'Tasks' })
      .addLink(rel('listUsers'), { href: `${base}/users`, name: 'listUsers', title: 'Users' })
      .addLink(rel('addTask'), { href: `${base}/tasks`, name: 'addTask', title: 'Add' })
      .addEmbed('item', items);
    response.type('application/hal+json').json(page);
  });
}

export function html() {
  const page = Handlebars.compile(readFileSync(new URL('tasks.hbs', import.meta.url), 'utf8'));
  return serve((_, response) => {
    const tasks = rows.map((row, index) => ({
      ...row,
      href: `/tasks/${encodeURIComponent(row.id)}`,
      isOpen: isOpen(row),
      number: index + 1,
    }));
    response.send(page({ tasks }));
  });
}
