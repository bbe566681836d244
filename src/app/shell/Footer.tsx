import type { ReactNode } from 'react';

export function Footer(): ReactNode {
  return (
    <footer className="footer">
      <div className="page-width">
      </div>
    </footer>
  );
}
