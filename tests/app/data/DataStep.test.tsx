// @vitest-environment jsdom
import { Blob } from 'node:buffer';
import { cleanup, render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { afterEach, expect, it, vi } from 'vitest';
import { CovariatePicker } from '../../../src/app/data/CovariatePicker';
import { DataStep } from '../../../src/app/data/DataStep';
import { useData } from '../../../src/app/data/store';

vi.mock('../../../src/workers/client', async () => {
  const { DataService } = await import('../../../src/engine/data-service');
  return { engine: { data: new DataService({ source: null }) } };
});
vi.mock('../../../src/app/ui/FigureView', () => ({ FigureView: () => null }));

afterEach(cleanup);

const PEOPLE = 'id,age,sex,t1,t2,t3\n1,20,m,a,b,b\n2,30,f,b,a,a\n3,45,f,b,b,c\n4,50,m,a,a,b';
const open = (text, analysis = {}) => useData.getState().open(new Blob([text]), 'people.csv', analysis);
const expectHeading = (text) =>
  waitFor(() => expect(screen.getByRole('heading', { level: 1 }).textContent).toBe(text));

it('changes a role, and keeps the others', async () => {
  await open(PEOPLE);
  render(<DataStep actions={null} />);
  await expectHeading('4 units, 3 periods, 3 states');
  await userEvent.selectOptions(screen.getByLabelText('Role of t3'), 'none');
  await expectHeading('4 units, 2 periods, 2 states');
  expect(useData.getState().analysis.columns).toEqual({ id: 'id', sequence: ['t1', 't2'] });
});

it("changes the layout, and drops the old model's settings", async () => {
  await open('x1,x2,x3\n1.5,2,3\n4,5.5,6\n9,8,7.5\n2,7,1', {
    model: 'gaussian',
    clusters: 1,
    prior: { df: 9 },
  });
  render(<DataStep actions={null} />);
  await userEvent.selectOptions(screen.getByLabelText('Layout'), 'wide');
  await expectHeading('4 units, 3 periods of value');
});

it('keeps the last good inspection while the analysis is at fault', async () => {
  await open(PEOPLE);
  await useData.getState().change({ clusters: 9 });
  expect(useData.getState()).toMatchObject({
    problem: { message: expect.stringContaining('9 clusters') },
    inspection: { data: { units: 4 } },
  });
  await useData.getState().change({ clusters: 2 });
  expect(useData.getState().problem).toBeNull();
});

it('builds squares and interactions, which go with their covariate', async () => {
  await open(PEOPLE);
  render(<CovariatePicker />);
  for (const name of ['age', 'First state', 'With its square'])
    await userEvent.click(screen.getByRole('button', { name }));
  await userEvent.selectOptions(screen.getByLabelText('Interact age with'), '(first state)');
  await screen.findByText(/age, \(first state\)=b, age\^2, age:\(first state\)=b/);
  await userEvent.click(screen.getByRole('button', { name: 'age' }));
  expect(useData.getState().analysis.columns.covariates).toEqual(['(first state)']);
});

it("offers a numeric outcome's first value, and keeps it the outcome", async () => {
  const rows = [1, 2, 3, 4].flatMap((id) =>
    [1, 2, 3, 4, 5, 6].map((t) => [id, t, id + ((t * t) % 5) / 4, id / t].join()),
  );
  await open(['id,t,growth,rate', ...rows].join('\n'));
  render(<CovariatePicker />);
  await userEvent.click(screen.getByRole('button', { name: 'First growth' }));
  await screen.findByText('1 term beside the intercept: growth.');
  expect(useData.getState().inspection.analysis.columns.outcome).toEqual(['growth']);
});

it('asks between two readings, and takes the one that is picked', async () => {
  const rows = [1, 2, 3, 4].flatMap((p) =>
    [1, 2, 3, 4, 5, 6].map((q) => [p, q, 'abc'[(p * q + (q >> 1)) % 3]].join()),
  );
  await open(['p,q,y', ...rows].join('\n'));
  render(<DataStep actions={null} />);
  await expectHeading('4 units, 6 periods, 3 states');
  screen.getByRole('group', { name: '6 units, 4 periods, 3 states' });
  await userEvent.click(screen.getByRole('button', { name: 'Read it this way' }));
  await expectHeading('6 units, 4 periods, 3 states');
  expect(screen.queryByText('Which of these is your file?')).toBeNull();
  screen.getByText('In order: 1, 2, 3, 4.');
});

it('names the units by a second column too', async () => {
  await open(PEOPLE);
  render(<DataStep actions={null} />);
  await userEvent.selectOptions(screen.getByLabelText('Role of sex'), 'second id');
  await waitFor(() => expect(useData.getState().inspection.analysis.columns.id).toEqual(['id', 'sex']));
  await userEvent.selectOptions(screen.getByLabelText('Role of sex'), 'none');
  await waitFor(() => expect(useData.getState().inspection.analysis.columns.id).toBe('id'));
});
