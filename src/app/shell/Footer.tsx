import type { ReactNode } from 'react';
import { SavedWorkNotice } from '../export/SavedWorkNotice';

export function Footer(): ReactNode {
  return (
    <footer className="footer">
      <div className="page-width">
        <SavedWorkNotice />
      </div>
    </footer>
  );
}
