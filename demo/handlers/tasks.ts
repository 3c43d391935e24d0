import type { TaskService } from '../service.js';
import type { Store } from '../store/store.js';
import { signedIn, version } from './guards.js';

const isOpen = ({ item }: { item: { status: string } }) => item.status === 'open';
const isClosed = ({ item }: { item: { status: string } }) => item.status !== 'open';

export function handleTasks(service: TaskService, { tasks }: Store) {
  const load = ({ params }: { params: { id: string } }) => tasks.find(params.id);
  const write = { load, version, allow: signedIn };

  service.on('listTasks', async ({ input, page }) => ({
    ...(await tasks.list(input, page)),
    actions: ['searchTasks', 'addTask', 'readTask', 'completeTask', 'reopenTask', 'removeTask'],
  }));

  service.on('readTask', { load, version }, ({ item }) => ({
    data: item,
    actions: [
      { name: 'listNotes', params: { taskId: item.id } },
      'completeTask',
      'reopenTask',
      'assignTask',
      'editTask',
      'removeTask',
    ],
  }));

  service.on('addTask', { allow: signedIn }, async ({ input, created }) => created('readTask', await tasks.add(input)));

  service.on('editTask', write, async ({ item, input, conditional, updated }) => {
    await tasks.change(item, input, conditional);
    return updated('readTask');
  });

  service.on('assignTask', { ...write, when: isOpen }, async ({ item, input, conditional, updated }) => {
    await tasks.change(item, { assigneeId: input.assigneeId ?? null }, conditional);
    return updated('readTask');
  });

  service.on('completeTask', { ...write, when: isOpen }, async ({ item, conditional, updated }) => {
    await tasks.change(item, { status: 'completed' }, conditional);
    return updated('readTask');
  });

  service.on('reopenTask', { ...write, when: isClosed }, async ({ item, conditional, updated }) => {
    await tasks.change(item, { status: 'open' }, conditional);
    return updated('readTask');
  });

  service.on('removeTask', write, async ({ item, conditional, removed }) => {
    await tasks.remove(item, conditional);
    return removed('listTasks');
  });
}
