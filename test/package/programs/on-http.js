import { createServer } from 'node:http';
import { service } from './service.js';

createServer(service.handler()).listen(Number(process.env.PORT), '127.0.0.1');
