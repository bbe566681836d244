import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { InputError } from '../analysis/errors';
import { wholeNumber, type Flags } from './arguments';
import { print, warn } from './terminal';

const HOST = '127.0.0.1';
/** Always the same, since the browser keeps saved work by address. */
const DEFAULT_PORT = 7462;

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => warn('No browser could be opened from here. Open the address yourself.'))
    .unref();
}

/** Serves the built page, and nothing else, to this computer alone. */
export async function serve(flags: Flags): Promise<void> {
  const port = flags.port === undefined ? DEFAULT_PORT : wholeNumber('port', flags.port, 0, 65535);
  const page = join(dirname(fileURLToPath(import.meta.url)), '..', 'page');
  if (!existsSync(join(page, 'index.html')))
    throw new InputError('The page has not been built. Run "npm run build" first.');
  // sirv lists the folder once, and answers from that list alone.
  const files = sirv(page, {
    etag: true,
    setHeaders: (response) => response.setHeader('Cache-Control', 'no-cache'),
  });
  const server = createServer((request, response) => files(request, response));
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const other = `panelmix --port ${port > 1023 && port < 65535 ? port + 1 : DEFAULT_PORT}`;
      if (error.code === 'EADDRINUSE')
        reject(
          new InputError(
            `Port ${port} is taken. If panelmix already runs there, open http://${HOST}:${port}/. Otherwise choose another: ${other}`,
          ),
        );
      else
        reject(
          error.code === 'EACCES'
            ? new InputError(`Port ${port} is reserved. Choose another: ${other}`)
            : error,
        );
    });
    server.listen(port, HOST, resolve);
  });
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  print(`panelmix is at ${url}\nYour data stays on this computer. Press Ctrl-C to stop.`);
  if (!flags['no-open']) openBrowser(url);
}
