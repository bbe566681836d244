import { didYouMean, InputError } from '../analysis/errors';
import { EXAMPLES } from '../families/examples';
import { aligned } from './summary/text';
import { print, warn } from './terminal';

/** Prints an example as CSV or, without a name, lists them. */
export async function printExample(name?: string): Promise<void> {
  if (name === undefined)
    return print(
      aligned(
        EXAMPLES.map(({ id, analysis, question }) => [id, analysis.model ?? '', question]),
        3,
      ),
    );
  const example = EXAMPLES.find(({ id }) => id === name);
  if (!example) {
    const advice =
      didYouMean(
        name,
        EXAMPLES.map(({ id }) => id),
      ) || ' "panelmix example" lists them.';
    throw new InputError(`There is no example "${name}".${advice}`);
  }
  warn(example.source);
  process.stdout.write(await example.csv());
}
