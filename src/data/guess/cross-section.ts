import { quote } from '../../text/wording';
import { noteOf } from '../cells/reader';
import { namesOf, without, type Attempt } from './attempt';
import { isUnique } from './columns';
import { isSurveyWeight, saysId, timeName, WHOLE, yearName } from './names';
import { withRowId } from './row-id';

export const tryCrossSection: Attempt = (guessing) => {
  const { reader, given, free } = guessing;
  const reading = withRowId(guessing, {}, {});
  const { columns } = reading;
  const numeric = without(free).filter((column) => {
    const { kind, distinct } = reader.facts(column);
    const isKey = column.name === columns.id || saysId(column.name) || timeName(column.name) === WHOLE;
    return kind === 'number' && distinct > 1 && !isKey;
  });
  // Indicators and sampling weights describe cases; they are not measurements of them.
  const measures = numeric.filter(
    (column) => reader.facts(column).distinct > 2 && !isSurveyWeight(column.name),
  );
  const outcome = given.outcome ?? namesOf(measures.length > 0 ? measures : numeric);
  const year = free.find((column) => yearName(column.name) === WHOLE && !isUnique(column));
  if (year && !reader.analysis.model)
    reading.notes.push(
      noteOf(
        `No column seems to name units that ${quote(year.name)} follows, so each row is a case of its own. If one does, make it the id.`,
      ),
    );
  return outcome.length > 0 ? [{ ...reading, columns: { ...columns, outcome }, gist: 'cross-section' }] : [];
};
