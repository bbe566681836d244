import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));

/** Serves the built page as users do, on a free port. */
export function servePage(cli = CLI): Promise<{ url: string; stop(): void }> {
  const server = spawn(process.execPath, [cli, '--no-open', '--port', '0']);
  let printed = '';
  return new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (text) => {
        const url = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((printed += text))?.[0];
        if (url) resolve({ url: `${url}/`, stop: () => server.kill() });
      });
    server.on('exit', () => reject(new Error(`The page was not served. Has it been built?\n${printed}`)));
  });
}
