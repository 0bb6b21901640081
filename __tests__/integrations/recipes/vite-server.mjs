// Copied into a project, it starts the dev server and sends its address.
import { createServer } from 'vite';

const server = await createServer({ server: { host: '127.0.0.1', port: 0 } });
await server.listen();
process.send(server.resolvedUrls.local[0]);
process.on('disconnect', () => process.exit());
