import { useRef, type ReactNode } from 'react';
import { Button, type ButtonProps } from '../ui/Button';
import { openFile } from './open-file';

export function OpenFileButton({ children = 'Choose a file', ...button }: ButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current!.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) void openFile(target.files[0]);
          // Otherwise the same file, mended meanwhile, could not be chosen again.
          target.value = '';
        }}
      />
    </>
  );
}
