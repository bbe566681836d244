import { useEffect, useState, type ReactNode } from 'react';
import { Icon } from '../ui/Icon';
import { report } from './messages';
import { openFile } from './open-file';

function openOnly(files: FileList): void {
  if (files.length === 1) void openFile(files[0]);
  else report(new Error(`Those are ${files.length} files. Drop one at a time.`));
}

function onPaste(event: ClipboardEvent): void {
  const { clipboardData, target } = event;
  if (!clipboardData || (target instanceof Element && target.closest('input, textarea, dialog'))) return;
  const text = clipboardData.getData('text/plain');
  // A spreadsheet copies a picture of its cells beside their text, so the text goes first.
  if (/[\r\n]/.test(text.trim())) void openFile(new File([text], 'Pasted cells'));
  else if (clipboardData.files.length > 0) openOnly(clipboardData.files);
  else if (text)
    report(new Error('What you pasted is one line. Copy the cells of a table, with its header.'));
}

/** The whole window takes a dropped file, and pasted cells. */
export function WindowDrop(): ReactNode {
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (
      type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
      act?: (files: FileList) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act?.(event.dataTransfer.files);
      };
      addEventListener(type, listener, listening);
    };
    // A drag enters each element before it leaves the last, so it is over the window while the count is above zero.
    onFiles('dragenter', () => setDepth((before) => before + 1));
    onFiles('dragleave', () => setDepth((before) => Math.max(0, before - 1)));
    onFiles('dragover');
    onFiles('drop', (files) => {
      setDepth(0);
      openOnly(files);
    });
    addEventListener('paste', onPaste, listening);
    return () => listening.abort();
  }, []);

  return (
    depth > 0 && (
      <div className="drop-veil">
        <Icon name="upload" />
        Drop it anywhere
      </div>
    )
  );
}
