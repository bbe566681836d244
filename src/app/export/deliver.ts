import { announce, report } from '../shell/messages';

const REVOKE_AFTER_MS = 60_000;
const SLOW_MS = 600;

export function saveFile(name: string, file: Blob): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(file),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_AFTER_MS);
  announce(`Downloaded ${name}`);
}

/** Makes a file and downloads it, or shows why that failed. */
export async function download(name: string, make: () => Blob | Promise<Blob>): Promise<void> {
  const slow = setTimeout(() => announce(`Making ${name}…`), SLOW_MS);
  try {
    saveFile(name, await make());
  } catch (error) {
    report(error);
  } finally {
    clearTimeout(slow);
  }
}

/** Safari lets only the click itself write, so what takes time to make is handed over as a promise. */
export async function writeClipboard(
  byType: Record<string, Blob | string | Promise<Blob | string>>,
): Promise<void> {
  const blobs = Object.entries(byType).map(([type, content]): [string, Promise<Blob>] => [
    type,
    Promise.resolve(content).then((made) => new Blob([made], { type })),
  ]);
  try {
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  } catch {
    // A fault in making the content is the better explanation.
    await Promise.all(blobs.map(([, blob]) => blob));
    throw new Error(
      'The browser did not let this page use the clipboard. Allow it, or download the file instead.',
    );
  }
}

export function copy(what: string, make: () => Parameters<typeof writeClipboard>[0]): void {
  const attempt = async (): Promise<void> => writeClipboard(make());
  attempt().then(() => announce(`Copied ${what}`), report);
}
