import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const PACKAGE_FOLDER = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/;

function sectionOf(folder: string): { heading: string; text: string } {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^(licen[cs]e|copying)/i.test(each));
  return {
    heading: `## ${name} - ${version} (${license})`,
    text: file ? readFileSync(join(folder, file), 'utf8').trim() : '',
  };
}

/** Vite lists the licences of the page's own bundle only. `collect` is for the workers, and `append` for the page. */
export function workerLicences(fileName: string): { collect: Plugin; append: Plugin } {
  const folders = new Set<string>();
  const collect: Plugin = {
    name: 'collect-worker-licences',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = PACKAGE_FOLDER.exec(id.replaceAll('\\', '/'))?.[0];
        if (folder) folders.add(folder);
      }
    },
  };
  const append: Plugin = {
    name: 'append-worker-licences',
    apply: 'build',
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const list = bundle[fileName];
        if (list?.type !== 'asset') return this.error(`The build has no ${fileName}.`);
        const listed = String(list.source);
        const others = [...folders]
          .sort()
          .map(sectionOf)
          .filter(({ heading }) => !listed.includes(heading));
        list.source = listed + others.map(({ heading, text }) => `\n${heading}\n\n${text}\n`).join('');
      },
    },
  };
  return { collect, append };
}
