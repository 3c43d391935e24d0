import { createService } from 'westl';
import { kinds } from './kinds.js';
import type { Sessions } from './sign-in.js';
import { transitions } from './transitions.js';

export const createRoomService = ({ identify }: Sessions) =>
  createService({
    title: 'Room bookings',
    transitions,
    kinds,
    identify,
    authentication: true,
    signIn: 'signIn',
    userName: ({ name }) => name,
    userId: ({ name }) => name,
    once: true,
    timeZone: 'Europe/Oslo',
    checkResponses: true,
    challenge: 'Basic realm="Room bookings", charset="UTF-8", Cookie cookie-name="rooms-session"',
  });

export type RoomService = ReturnType<typeof createRoomService>;
