// A booking as an iCalendar file (RFC 5545).
import type { Booking } from './store.js';

const text = (value: string) => value.replace(/[\\;,]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
const time = (utc: string) => `${utc.slice(0, 19).replace(/[-:]/g, '')}Z`;

/** A line holds at most 75 bytes, and goes on after a break and a space. */
function folded(line: string): string {
  let [result, size] = ['', 0];
  for (const character of line) {
    const bytes = Buffer.byteLength(character);
    if (size + bytes > 75) [result, size] = [`${result}\r\n `, 1];
    result += character;
    size += bytes;
  }
  return `${result}\r\n`;
}

export function calendarOf(booking: Booking): string {
  return [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//westl//Room bookings//EN',
    'BEGIN:VEVENT',
    `UID:${booking.id}`,
    `SEQUENCE:${booking.revision}`,
    `DTSTAMP:${time(new Date().toISOString())}`,
    `DTSTART:${time(booking.start)}`,
    `DTEND:${time(booking.end)}`,
    `SUMMARY:${text(booking.purpose)}`,
    `LOCATION:${text(booking.roomName)}`,
    'END:VEVENT',
    'END:VCALENDAR',
  ]
    .map(folded)
    .join('');
}
