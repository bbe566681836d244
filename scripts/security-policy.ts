import { createHash } from 'node:crypto';
import type { Plugin } from 'vite';

const MARK = '<meta charset="utf-8" />';

function policyFor(html: string, own: string[]): string {
  const inlineScripts = [...html.matchAll(/<script\b[^>]*>([\s\S]*?)<\/script>/g)].filter(([, code]) => code);
  const hashes = inlineScripts.map(
    ([, code]) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`,
  );
  const directives = {
    'default-src': ["'none'"],
    'script-src': [...own, ...hashes, "'wasm-unsafe-eval'"],
    'worker-src': [...own, 'blob:'],
    'style-src': [...own, "'unsafe-inline'"],
    'img-src': [...own, 'blob:', 'data:'],
    'font-src': [...own, 'data:'],
    'connect-src': [...own, 'blob:', 'data:'],
    'base-uri': ["'none'"],
    'form-action': ["'none'"],
  };
  return Object.entries(directives)
    .map(([name, sources]) => [name, ...sources].join(' '))
    .join('; ');
}

/** Forbids the built page every other origin. It stands in the page itself, since a static host sets no headers. */
export function securityPolicy(own: string[]): Plugin {
  return {
    name: 'security-policy',
    apply: 'build',
    enforce: 'post',
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const page = bundle['index.html'];
        const html = page.type === 'asset' ? String(page.source) : '';
        if (page.type !== 'asset' || !html.includes(MARK)) return this.error(`index.html has no ${MARK}.`);
        page.source = html.replace(
          MARK,
          `${MARK}\n    <meta http-equiv="Content-Security-Policy" content="${policyFor(html, own)}" />`,
        );
      },
    },
  };
}
