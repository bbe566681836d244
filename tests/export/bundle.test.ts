import { parseHTML } from 'linkedom';
import readWorkbook from 'read-excel-file/universal';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { ExportService } from '../../src/engine/export-service';
import { ProjectService } from '../../src/engine/project-service';
import { Session } from '../../src/engine/session';
import { escapeLatex } from '../../src/tables/latex-text';
import { viewsOfModel } from '../../src/views/registry';
import { AWKWARD } from '../support/awkward';
import { fitCsv, sessionOn } from '../support/fit';
import { filesOf } from './files';
import { csvRows, csvText, QUICK, simulatedRows } from './samples';

const inCsv = (name) => (name === '=1+1' ? "'=1+1" : name);
const textsOf = (markup, selector) =>
  Array.from(parseHTML(markup).document.querySelectorAll(selector), ({ textContent }) => textContent);

describe('awkward states, ids, columns and clusters', () => {
  const [, ...body] = simulatedRows({ states: AWKWARD });
  const idOf = (id) => AWKWARD[Number(id.slice(1)) - 1] ?? id;
  const rows = [
    ['sex', ...AWKWARD],
    ...body.map(([id, year, state, y, z, sex]) => [sex, idOf(id), year, state, y, z]),
  ];
  const columns = { id: AWKWARD[0], time: AWKWARD[1], outcome: [AWKWARD[2]], covariates: AWKWARD.slice(3) };
  let fitted, files;
  beforeAll(async () => {
    const session = await sessionOn(csvText(rows), `${AWKWARD.join(' ')}.csv`);
    fitted = await fitCsv('', { model: 'markov', columns, clusters: 5, sampler: QUICK }, session);
    session.setAppearance(fitted.ref, { clusters: [{ names: AWKWARD }] });
    files = await filesOf(session, fitted.ref, { includeUnits: true });
  });

  test('have no say in the names of files', () => {
    for (const name of files.keys()) expect(name).toMatch(/^([a-z]+\/)?[a-zA-Z\d-]+\.[a-z]+$/);
  });

  test('are text in the report and the figures', () => {
    const report = files.text('report.html');
    expect(textsOf(report, '#transitions td')).toEqual(expect.arrayContaining(AWKWARD));
    expect(textsOf(report, '.clusters b')).toEqual(AWKWARD);
    expect(textsOf(files.text('figures/sizes.svg'), 'text')).toEqual(expect.arrayContaining(AWKWARD));
    for (const name of files.keys())
      if (/\.(svg|html)$/.test(name)) expect(files.text(name), name).not.toContain('<script');
  });

  test('are text in CSV files', () => {
    const members = csvRows(files.text('members.csv'));
    expect(members.slice(1, 6).map(([id]) => id)).toEqual(AWKWARD.map(inCsv));
    expect(members[0].slice(3)).toEqual(AWKWARD.map((name) => `probability ${name}`));
    const joined = csvRows(files.text('data-with-clusters.csv'));
    expect(joined.map((row) => row.slice(0, 6))).toEqual(rows.map((row) => row.map(String).map(inCsv)));
    for (const name of files.keys())
      if (name.endsWith('.csv'))
        expect(
          csvRows(files.text(name))
            .flat()
            .filter((cell) => cell[0] === '='),
          name,
        ).toEqual([]);
  });

  test('are text in workbooks, where negative numbers are numbers', async () => {
    const sheets = await readWorkbook(new Blob([files.get('tables.xlsx')]));
    expect(sheets[0].data.map(([cluster]) => cluster)).toEqual(expect.arrayContaining(AWKWARD));
    const [{ data }] = await readWorkbook(await new ExportService(fitted.session).joined(fitted.ref, 'xlsx'));
    const asNumbers = (row) => [...row.slice(0, 4), ...row.slice(4).map((text) => Number(text) + 0)];
    expect(data.map((row) => row.slice(0, 6))).toEqual([rows[0], ...rows.slice(1).map(asNumbers)]);
  });

  test('are escaped in LaTeX', () => {
    for (const name of AWKWARD) expect(files.text('tables/sizes.tex')).toContain(`\n${escapeLatex(name)} & `);
  });

  test('come back from the project', async () => {
    const session = new Session();
    const { run } = await new ProjectService(session).open(new Blob([files.get('project.panelmix')]), 'a');
    const { labels } = session.contextOf({ runId: run.id, clusters: 5 });
    expect(labels.clusters.map(({ name }) => name)).toEqual(AWKWARD);
    expect(session.runOf(run.id).ids).toEqual(fitted.run.ids);
  });
});

describe('a range of fits', () => {
  const columns = { id: 'id', time: 'year', outcome: ['state'] };
  let session, ref;
  beforeAll(async () => {
    ({ session, ref } = await fitCsv(csvText(simulatedRows()), {
      columns,
      clusters: [2, 1],
      sampler: QUICK,
    }));
  });

  test('gives the other fits a folder, lists every file, and outlives a view that fails', async () => {
    const sizes = viewsOfModel('markov').find(({ id }) => id === 'sizes');
    const failing = vi.spyOn(sizes, 'compute').mockRejectedValue(new Error('It broke.'));
    const omissions = [];
    const files = await filesOf(session, ref, { onOmission: (message) => omissions.push(message) });
    failing.mockRestore();
    expect([...files.keys()]).toEqual(
      expect.arrayContaining([
        'figures/transitions.svg',
        'other-fits/1-cluster/members.csv',
        'other-fits/1-cluster/figures/transitions.svg',
      ]),
    );
    expect(omissions).toEqual([`"${sizes.title}" is left out: It broke.`]);
    expect(files.text('README.txt')).toContain('It broke.');
    expect(files.text('report.html')).toContain('is left out.');
    const unlisted = [...files.keys()].filter((name) => !files.text('README.txt').includes(name));
    expect(unlisted.filter((name) => !/\.tex$|^other-fits|^README/.test(name))).toEqual([]);
  });
});
