// Finds the programs that the tests run: a browser and a PostgreSQL server. As a command, it installs Debian's build of
// any that is missing where it may (as root, with apt-get), and elsewhere says what to install.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const EXE = process.platform === 'win32' ? '.exe' : '';

const onPath = (...names) =>
  (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name + EXE)));

/** The `initdb` of each version in a folder such as /usr/lib/postgresql, newest first. */
function versionsIn(folder) {
  const versions = existsSync(folder) ? readdirSync(folder) : [];
  versions.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
  return versions.map((version) => join(folder, version, 'bin', `initdb${EXE}`));
}

const PROGRAMS = {
  browser: {
    title: 'Chrome or Chromium',
    setting: 'CHROME_PATH',
    debian: 'chromium-headless-shell',
    find: () =>
      [
        // It has no windows to draw, so it needs far less time.
        ...onPath('chromium-headless-shell', 'chrome-headless-shell'),
        ...onPath('google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'),
        '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
        'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
      ].find(existsSync),
  },
  postgres: {
    title: 'a PostgreSQL server',
    setting: 'POSTGRES_BIN',
    debian: 'postgresql',
    find: () =>
      [...onPath('initdb'), ...versionsIn('/usr/lib/postgresql'), ...versionsIn('C:\\Program Files\\PostgreSQL')]
        .filter(existsSync)
        .map((initdb) => dirname(realpathSync(initdb)))
        .find((folder) => existsSync(join(folder, `postgres${EXE}`))),
  },
};

const placeOf = ({ setting, find }) => process.env[setting] || find();
const adviceOn = ({ title, setting, debian }) =>
  `The tests need ${title}. Install it (on Debian: sudo apt-get install ${debian}), or set ${setting}.`;

/** The browser's file, or the folder of PostgreSQL's programs. */
export function findProgram(name) {
  const place = placeOf(PROGRAMS[name]);
  if (!place) throw new Error(adviceOn(PROGRAMS[name]));
  return place;
}

function installMissing() {
  const missing = () => Object.values(PROGRAMS).filter((program) => !placeOf(program));
  const packages = missing().map(({ debian }) => debian);
  if (packages.length > 0 && process.getuid?.() === 0 && onPath('apt-get').some(existsSync)) {
    console.error(`Installing ${packages.join(' and ')} with apt-get…`);
    const options = { stdio: ['ignore', 2, 2], env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
    spawnSync('apt-get', ['update', '-qq'], options);
    spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], options);
  }
  // Only the tests that need one fail for want of it.
  for (const program of missing()) console.error(adviceOn(program));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installMissing();
