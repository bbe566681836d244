import { expect, it } from 'vitest';
import { Cancelled } from '../../src/analysis/errors';
import { DataService } from '../../src/engine/data-service';
import { Session } from '../../src/engine/session';

const GOOD = new Blob(['id,t1,t2\n1,a,b\n2,b,b\n3,b,a\n']);
const TWICE = new Blob(['id,day,state\n1,1,a\n1,2,b\n1,2,a\n2,1,b\n2,2,b']);

async function withOpenFile() {
  const session = new Session();
  const data = new DataService(session);
  const reading = await data.open(GOOD, 'good.csv', {});
  return { session, data, reading };
}

it('opens a file, and says what it understood', async () => {
  const { session, reading } = await withOpenFile();
  expect(session.source.table.fileName).toBe('good.csv');
  expect(reading.understanding.sentence).toBe('3 units, 2 periods, 2 states');
  expect(reading.preview.columns[1]).toEqual({
    name: 't1',
    kind: 'text',
    cells: ['a', 'b', 'b'],
    levels: ['a', 'b'],
  });
});

it('keeps the open file until another can be prepared', async () => {
  const { session, data } = await withOpenFile();
  expect(await data.open(new Blob([]), 'empty.csv', {})).toMatchObject({
    preview: null,
    problem: { fixes: [] },
  });
  const { problem, preview } = await data.open(TWICE, 'twice.csv', {});
  expect(preview.guessed.columns.time).toBe('day');
  expect(session.source.table.fileName).toBe('good.csv');
  await data.retry(problem.fixes[0].change);
  expect(session.source.table.fileName).toBe('twice.csv');
});

it('reads the file again only when how it is written changes', async () => {
  const { session, data } = await withOpenFile();
  const { table } = session.source;
  await data.prepare({ prepare: { order: ['b'] } });
  expect(session.source.table).toBe(table);
  await data.prepare({ file: { header: 0 } });
  expect(session.source.table.rows).toBe(4);
});

it('cancels a reading, and keeps the open file', async () => {
  const { session, data } = await withOpenFile();
  const large = new Blob(['id,t1,t2', '\n1,a,b'.repeat(100_000)]);
  await expect(data.open(large, 'large.csv', {}, () => data.cancel())).rejects.toBeInstanceOf(Cancelled);
  expect(session.source.table.fileName).toBe('good.csv');
});
