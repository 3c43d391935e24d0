// Runs one server, named as FILE.EXPORT in servers/. It sends its port to the parent, and ends with it.
import { listen } from './load.js';

const [file, name] = process.argv[2].split('.');
const servers = await import(`./servers/${file}.js`);
process.send(await listen(await servers[name](...process.argv.slice(3))));
process.on('message', () => {
  globalThis.gc();
  process.send({ ...process.memoryUsage(), peakRss: process.resourceUsage().maxRSS * 1024 });
});
process.on('disconnect', () => process.exit());
