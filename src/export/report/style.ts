export const REPORT_STYLE = `
html { color-scheme: light; }
body { max-width: 19cm; margin: 3rem auto; padding: 0 1rem; color: #16191d; background: #fff;
  font: 15px/1.55 Helvetica, Arial, "Liberation Sans", sans-serif; overflow-wrap: break-word; }
h1 { font-size: 1.9em; line-height: 1.2; margin: 0; }
h2 { font-size: 1.35em; margin: 2.2em 0 0.6em; padding-bottom: 0.2em; border-bottom: 1px solid #c9ced6; }
h3 { font-size: 1.05em; margin: 0; }
h2, h3 { break-after: avoid; }
.together { break-inside: avoid; }
p, ul { margin: 0.5em 0; }
a { color: inherit; }
nav a { margin-right: 1em; }
.quiet, summary, footer { color: #555d68; font-size: 0.9em; }
.verdict { margin: 1.5em 0; padding: 0.6em 1em; border: 1px solid #c9ced6; border-left: 5px solid; break-inside: avoid; }
.good { border-left-color: #1a7f4b; }
.caution { border-left-color: #c98a00; }
.bad { border-left-color: #c0362c; }
.clusters { padding: 0; list-style: none; }
.clusters svg { margin-right: 0.5em; }
article { margin: 1.8em 0; }
figure { margin: 0.6em 0; }
figure svg { display: block; width: 100%; height: auto; }
summary { cursor: pointer; }
.scroll { overflow-x: auto; }
table { margin: 0.6em 0; border-collapse: collapse; font-size: 0.85em; font-variant-numeric: tabular-nums;
  border-top: 1.5px solid; border-bottom: 1.5px solid; }
th, td { padding: 0.2em 0.6em; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid; vertical-align: bottom; }
tr { break-inside: avoid; }
.number { text-align: right; }
td.number { white-space: nowrap; }
pre { padding: 0.6em 0.8em; background: #f4f5f7; font-size: 0.8em; white-space: pre-wrap; }
.references li { margin: 0.3em 0; }
footer { margin-top: 3em; }
@page { margin: 18mm; }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 10pt; }
  nav, summary { display: none; }
  figure svg { max-height: 22cm; }
  .scroll { overflow: visible; }
  th, td { padding: 0.15em 0.4em; }
  td.number { white-space: normal; }
}`;
