import { createServer } from 'node:http';
import { service } from './service.js';

const port = Number(process.env.PORT ?? 3000);

createServer(service.handler()).listen(port, '127.0.0.1', () => console.log(`Listening on http://127.0.0.1:${port}`));
