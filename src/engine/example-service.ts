import { EXAMPLES } from '../families/examples';

/** Simulates the examples here, where it does not hold up the page. */
export class ExampleService {
  async file(id: string): Promise<Blob> {
    const example = EXAMPLES.find((candidate) => candidate.id === id);
    if (!example) throw new Error(`There is no example "${id}".`);
    return new Blob([await example.csv()]);
  }
}
