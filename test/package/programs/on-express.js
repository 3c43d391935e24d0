import express from 'express';
import { service } from './service.js';

express().use(service.handler()).listen(Number(process.env.PORT), '127.0.0.1');
