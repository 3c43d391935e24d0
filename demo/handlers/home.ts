import { problem } from 'westl';
import type { TaskService } from '../service.js';
import type { Store } from '../store/store.js';

export function handleHome(service: TaskService, { tasks, checkHealth }: Store) {
  service.on('home', async ({ user }) => ({
    content: { type: 'markdown', text: 'A small team’s tasks, served by **westl** to people and to programs.' },
    data: await tasks.counts(),
    actions: user ? ['addTask', 'archiveTasks'] : ['signIn'],
  }));

  // The 401 makes a browser ask for the password, which it then sends with every request.
  service.on('signIn', ({ user, redirect }) => {
    if (!user) throw problem(401, 'Give any name, and the password.');
    return redirect('home');
  });

  service.on('health', async () => {
    await checkHealth();
    return { data: { status: 'ok' }, cacheControl: 'no-store' };
  });
}
