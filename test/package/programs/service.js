// A service that reaches every part of the package that is loaded on use.
import { createService } from 'westl';

export const service = createService({
  title: 'Notes',
  transitions: [
    { name: 'list', href: '/', target: 'menu', inputs: [{ name: 'code', pattern: '[a-z]{3}' }] },
    { name: 'add', href: '/', action: 'append', inputs: [{ name: 'title' }, { name: 'scan', type: 'file' }] },
    { name: 'read', href: '/notes/{title}' },
  ],
  views: { pager: '<p>A view of my own</p>' },
})
  .on('list', () => ({
    content: { type: 'markdown', text: 'Some **bold** words' },
    data: [{ title: 'Milk' }],
    actions: ['add'],
  }))
  .on('add', ({ input, created }) => created('read', { title: input.scan?.name ?? input.title }))
  .on('read', ({ params }) => ({ data: params }));
