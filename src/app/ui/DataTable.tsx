import type { ReactNode } from 'react';

interface Props {
  /** For screen readers. */
  label: string;
  columns: { header: ReactNode; numeric?: boolean }[];
  rows: ReactNode[][];
}

/** A table of up to a few hundred rows, which scrolls within its box under a fixed header. */
export function DataTable({ label, columns, rows }: Props): ReactNode {
  const classes = columns.map(({ numeric }) => (numeric ? 'numeric' : undefined));
  return (
    <div className="table-box" role="group" aria-label={label} tabIndex={0}>
      <table className="table">
        <thead>
          <tr>
            {columns.map(({ header }, c) =>
              header ? (
                <th key={c} scope="col" className={classes[c]}>
                  {header}
                </th>
              ) : (
                <td key={c} />
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, r) => (
            <tr key={r}>
              {row.map((cell, c) => (
                <td key={c} className={classes[c]}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
