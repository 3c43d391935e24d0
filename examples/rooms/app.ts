import express from 'express';
import { addBookingHandlers } from './booking-handlers.js';
import { addRoomHandlers } from './room-handlers.js';
import { createRoomService } from './service.js';
import { addSessionHandlers } from './session-handlers.js';
import { createSessions } from './sign-in.js';
import { createStore } from './store.js';

/** A fresh app, with two rooms and no bookings. */
export function createApp() {
  const sessions = createSessions();
  const service = createRoomService(sessions);
  const store = createStore();
  addSessionHandlers(service, sessions);
  addRoomHandlers(service, store);
  addBookingHandlers(service, store);
  return express().use(service.handler());
}
