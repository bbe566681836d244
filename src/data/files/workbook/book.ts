import { damaged } from '../faults';
import type { ZipEntry } from '../packed/zip';
import { isTrue, walkXml, withoutEntities } from './xml';

// The format is Office Open XML (ECMA-376).

export interface SheetPart {
  name: string;
  isHidden: boolean;
  part: ZipEntry;
}

/** The parts of a workbook that hold its cells. */
export interface Book {
  /** Without the sheets that are a chart, a dialog or a macro. */
  sheets: SheetPart[];
  strings?: ZipEntry;
  styles?: ZipEntry;
  countsFrom1904: boolean;
}

interface Relation {
  id: string;
  /** The last word of its address, which is the same in both editions of the standard. */
  type: string;
  part?: ZipEntry;
}

type FindPart = (path: string) => ZipEntry | undefined;

function resolve(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

async function relationsOf(path: string, find: FindPart): Promise<Relation[]> {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const list = find(`${folder}_rels/${path.slice(folder.length)}.rels`);
  const relations: Relation[] = [];
  if (!list) return relations;
  await walkXml(list, {
    open(tag, attributes) {
      if (tag !== 'Relationship') return;
      const { Id: id = '', Type = '', Target = '' } = attributes();
      const part = find(resolve(folder, withoutEntities(Target).replaceAll('\\', '/')));
      relations.push({ id, type: Type.slice(Type.lastIndexOf('/') + 1), part });
    },
  });
  return relations;
}

/** Nothing where the archive is no workbook. */
export async function workbookIn(entries: ZipEntry[]): Promise<Book | undefined> {
  const byPath = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  const find: FindPart = (path) => byPath.get(path.toLowerCase());
  const main =
    find('xl/workbook.xml') ??
    (await relationsOf('', find)).find(({ type }) => type === 'officeDocument')?.part;
  if (!main || !/workbook[^/]*\.xml$/i.test(main.name)) return undefined;

  const relations = await relationsOf(main.name, find);
  const partOfType = (wanted: string): ZipEntry | undefined =>
    relations.find(({ type }) => type === wanted)?.part ?? find(`xl/${wanted}.xml`);
  const book: Book = {
    sheets: [],
    strings: partOfType('sharedStrings'),
    styles: partOfType('styles'),
    countsFrom1904: false,
  };
  await walkXml(main, {
    open(tag, attributes) {
      if (tag === 'workbookPr') book.countsFrom1904 ||= isTrue(attributes().date1904);
      if (tag !== 'sheet') return;
      const { name = '', state = 'visible', ...others } = attributes();
      const [, own] = Object.entries(others).find(([key]) => key.endsWith(':id')) ?? [];
      const relation = relations.find(({ id }) => id === own);
      if (relation && relation.type !== 'worksheet') return;
      if (!relation?.part) throw damaged('Excel');
      book.sheets.push({ name: withoutEntities(name), isHidden: state !== 'visible', part: relation.part });
    },
  });
  return book;
}
