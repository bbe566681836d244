import { describe, expect, it } from 'vitest';
import { periodAfter } from '../../src/data/time/calendar';
import { fixed, longCsv, notesOf, prepare, refusal, seriesOf } from './support';

const ROLES = { columns: { id: 'id', time: 'time' } };
const withTimes = (times) => {
  const [header, ...rows] = longCsv(
    { 1: 'abba', 2: 'baab' },
    times.map((time) => `"${time}"`),
  ).split('\n');
  return [header, ...rows.reverse()].join('\n');
};
const MONTHS = '2019-11 2019-12 2020-01 2020-02';
const QUARTERS = '2019Q3 2019Q4 2020Q1 2020Q2';

describe('four periods in a row', () => {
  it.each([
    ['8|9|10|11', '8 9 10 11'],
    ['1998|2000|2002|2004', '1998 2000 2002 2004'],
    ['0.5|1|1.5|2', '0.5 1 1.5 2'],
    ['wave 8|wave 9|wave 10|wave 11', '8 9 10 11'],
    ['2009/10|2010/11|2011/12|2012/13', '2009 2010 2011 2012'],
    ['2019-11|2019-12|2020-01|2020-02', MONTHS],
    ['2019m11|2019m12|2020m1|2020m2', MONTHS],
    ['201911|201912|202001|202002', MONTHS],
    ['11/2019|12/2019|1/2020|2/2020', MONTHS],
    ['11.2019|12.2019|01.2020|02.2020', MONTHS],
    ['Nov-19|Dec-19|Jan-20|Feb-20', MONTHS],
    ['Nov.99|Dec.99|Jan.00|Feb.00', '1999-11 1999-12 2000-01 2000-02'],
    ['novembre 2019|décembre 2019|janvier 2020|février 2020', MONTHS],
    ['30/11/2019|31/12/2019|31/01/2020|29/02/2020', MONTHS],
    ['01/11/2019|01/12/2019|01/01/2020|01/02/2020', MONTHS],
    ['11/1/19|12/1/19|1/1/20|2/1/20', MONTHS],
    ['05.11.2019|05.12.2019|05.01.2020|05.02.2020', MONTHS],
    ['Nov 15th, 2019|Dec 15th, 2019|Jan 15th, 2020|Feb 15th, 2020', MONTHS],
    ['15nov2019|15dec2019|15jan2020|15feb2020', MONTHS],
    ['20191115|20191215|20200115|20200215', MONTHS],
    ['2019-11-15T00:00:00Z|2019-12-15T00:00:00Z|2020-01-15T00:00:00Z|2020-02-15T00:00:00Z', MONTHS],
    ['2019-11-12|2019-12-17|2020-01-14|2020-02-13', MONTHS],
    ['2019Q3|2019Q4|2020Q1|2020Q2', QUARTERS],
    ['Q3 2019|Q4 2019|Q1 2020|Q2 2020', QUARTERS],
    ['3Q19|4Q19|1Q20|2Q20', QUARTERS],
    ['2019-3|2019-4|2020-1|2020-2', QUARTERS],
    ['2019.11|2019.12|2020.1|2020.2', MONTHS],
    ['98|99|00|01', '1998 1999 2000 2001'],
    ['2019.3|2019.4|2020.1|2020.2', QUARTERS],
    ['2019-09-30|2019-12-31|2020-03-31|2020-06-30', QUARTERS],
    ['2019H1|2019H2|2020H1|2020H2', '2019H1 2019H2 2020H1 2020H2'],
    ['2017-03-02|2018-04-20|2019-02-11|2020-05-30', '2017 2018 2019 2020'],
    ['2020-W52|2020-W53|2021-W01|2021-W02', '2020-12-21 2020-12-28 2021-01-04 2021-01-11'],
    ['2021-01-01|2021-01-29|2021-02-26|2021-03-26', '2021-01-01 2021-01-29 2021-02-26 2021-03-26'],
    ['2020-02-27|2020-02-28|2020-02-29|2020-03-01', '2020-02-27 2020-02-28 2020-02-29 2020-03-01'],
  ])('%s', async (times, periods) => {
    const dataset = await prepare(withTimes(times.split('|')));
    expect(seriesOf(dataset)).toEqual({ 1: [...'abba'], 2: [...'baab'] });
    expect(dataset.panel.periods.join(' ')).toBe(periods);
  });
});

describe('the step', () => {
  it('takes a weekend for no gap', async () => {
    const days = [4, 5, 6, 7, 8, 11, 12].map((day) => `2021-01-${String(day).padStart(2, '0')}`);
    const { panel } = await prepare(longCsv({ 1: 'abababa', 2: 'bbbaaab' }, days));
    expect(panel.periods).toEqual(days);
  });

  it('follows units that are seen in alternate years', async () => {
    const dataset = await prepare('id,year,y\n1,2000,a\n1,2002,b\n1,2004,a\n2,2001,b\n2,2003,a', {
      columns: { id: 'id', time: 'year' },
    });
    expect(seriesOf(dataset)).toEqual({ 1: [...'aba'], 2: [...'ba'] });
  });

  it('counts a year that nobody has as a gap, and offers to close it', async () => {
    const content = withTimes([2001, 2002, 2004, 2005]);
    const dataset = await prepare(content);
    expect(seriesOf(dataset)[1]).toEqual(['a', 'b', null, 'b', 'a']);
    expect(seriesOf(await prepare(content, fixed({}, dataset.notes[0], 'consecutive')))[1]).toEqual([
      ...'abba',
    ]);
  });

  it('takes uneven times as waves, and says so', async () => {
    const dataset = await prepare(withTimes([1990, 1992, 1995, 2000]));
    expect(seriesOf(dataset)[1]).toEqual([...'abba']);
    expect(notesOf(dataset)).toContain('unevenly spaced');
  });

  it("can follow each unit's own rows", async () => {
    const content =
      'id,time,y\n1,2020-01-01 10:00:09,b\n2,2020-01-01 10:00:03,b\n1,2020-01-01 10:00:01,a\n2,2020-01-01 10:07:00,a';
    expect(seriesOf(await prepare(content, { ...ROLES, prepare: { step: 'rows' } }))).toEqual({
      1: ['a', 'b'],
      2: ['b', 'a'],
    });
  });

  it('joins a year and a month from two columns', async () => {
    const { panel } = await prepare(
      longCsv(
        { 1: 'abba', 2: 'baab' },
        ['2019,Nov', '2019,Dec', '2020,Jan', '2020,Feb'],
        'id,year,month,status',
      ),
    );
    expect(panel.periods.join(' ')).toBe(MONTHS);
  });

  it('labels the periods after the last', async () => {
    const { panel, coding } = await prepare(withTimes(QUARTERS.split(' ')));
    expect([1, 3].map((steps) => periodAfter(panel, coding.calendar, steps))).toEqual(['2020Q3', '2021Q1']);
  });
});

describe('doubts', () => {
  it('asks whether the day or the month comes first', async () => {
    const content = withTimes(['01/02/2020', '02/01/2020', '03/07/2020', '07/03/2020']);
    const error = await refusal(prepare(content));
    expect(error.message).toContain('the day or the month first');
    const dataset = await prepare(content, { ...fixed({}, error, 'day'), prepare: { step: 'waves' } });
    expect(seriesOf(dataset)[1]).toEqual([...'baab']);
  });

  it("follows each unit's rows where it has times of its own", async () => {
    const rows = Array.from({ length: 120 }, (_, i) => `${i % 40},${i * i},${'ab'[i % 3 ? 0 : 1]}`);
    const content = ['id,time,y', ...rows].join('\n');
    const dataset = await prepare(content);
    expect(seriesOf(dataset)[0]).toEqual([...'baa']);
    expect(dataset.analysis.prepare).toEqual({ step: 'rows' });
    const withGaps = await prepare(content, fixed({}, dataset.notes[0], 'with gaps')).catch((error) => error);
    expect(withGaps.message).toContain('never seen in two periods in a row');
  });

  it('names a time that it cannot read', async () => {
    expect(
      (await refusal(prepare(withTimes(['2020-01-31', '2020-02-31', '2020-03-31', '2020-04-30'])))).message,
    ).toContain('Row 4 of "time" holds "2020-02-31"');
  });

  it('takes unreadable times in the order of the file, when told to', async () => {
    const content = longCsv({ 1: 'aba', 2: 'bba' }, ['2020-01-31', '2020-02-31', '2020-03-31']);
    const { panel } = await prepare(content, fixed({}, await refusal(prepare(content)), 'order of the file'));
    expect(panel.periods).toEqual(['2020-01-31', '2020-02-31', '2020-03-31']);
  });
});
