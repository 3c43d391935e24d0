import supertest from 'supertest';
import { expect, test } from 'vitest';
import { createService } from 'westl';

function jobs() {
  const job = { id: 1, completed: 1 };
  const service = createService({
    transitions: [
      { name: 'start', href: '/jobs', action: 'append' },
      { name: 'status', href: '/jobs/{id}', done: 'The report is ready.' },
      { name: 'report', href: '/report' },
    ],
  })
    .on('start', ({ accepted }) => accepted('status', job))
    .on('status', ({ redirect }) =>
      job.completed === 4 ? redirect('report') : { progress: { state: 'running', completed: job.completed, total: 4 } },
    )
    .on('report', () => ({}));
  return { job, request: supertest.agent(service.handler()).set('host', 'h') };
}

test('a program gets 202, then progress, then the way to the result', async () => {
  const { job, request } = jobs();
  const started = await request
    .post('/jobs')
    .expect(202)
    .expect('location', 'http://h/jobs/1')
    .expect('retry-after', '1');
  expect(started.body.wstl['x-westl'].progress).toEqual({ state: 'running', completed: 1, total: 4 });
  await request.get('/jobs/1').expect(200).expect('retry-after', '1');
  job.completed = 4;
  await request.get('/jobs/1?_format=json').expect(303).expect('location', 'http://h/report?_format=json');
});

test('a browser gets a bar that refreshes, and a notice, once, when the work is done', async () => {
  const { job, request } = jobs();
  request.accept('html');
  await request.post('/jobs').expect(303).expect('location', '/jobs/1');
  const running = await request
    .get('/jobs/1')
    .expect('refresh', '1')
    .expect(/<progress/);
  expect(running.text).not.toContain('Done');
  job.completed = 4;
  await request.get('/jobs/1').expect(303).expect('location', '/report');
  await request
    .get('/report')
    .expect(/The report is ready/)
    .expect('cache-control', 'no-store');
  expect((await request.get('/report')).text).not.toContain('The report is ready');
});
